"""What the Snakemake workflow needs of the library. Nothing here imports Snakemake."""
