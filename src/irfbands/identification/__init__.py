"""From the reduced form to the impact of structural shocks: one module for each scheme."""
