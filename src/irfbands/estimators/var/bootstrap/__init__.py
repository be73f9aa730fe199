"""The bootstrap methods of a VAR."""
