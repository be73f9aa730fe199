"""From the reduced form to the impact of structural shocks."""
