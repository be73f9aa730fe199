"""What to look at before trusting a VAR."""
