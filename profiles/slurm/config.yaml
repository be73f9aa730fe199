# Shards as Slurm jobs, through the package snakemake-executor-plugin-slurm:
#   snakemake replicate --profile profiles/slurm --configfile config/replication.yaml
# The nodes must share the working folder and the environment. If your cluster has no default
# account or partition, add slurm_account and slurm_partition to default-resources.
executor: slurm
jobs: 100
local-cores: 1
latency-wait: 60
retries: 1
keep-going: true
default-resources:
  mem_mb: 2000
  runtime: 30  # minutes; enough for the slowest shard of 200, and for compiling the kernels
set-resources:
  compare_cells:
    mem_mb: 4000
