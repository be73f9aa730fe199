"""What a shard computes. A shard depends on the code here, and not on what is made of it."""
