"""From the outcomes of the shards to the cells of the papers, and whether they agree."""
