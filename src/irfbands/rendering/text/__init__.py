"""What the outputs say: labels, short tables, the methods paragraph and its citations."""
