"""The numbers behind the papers' figures."""
