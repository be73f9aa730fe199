rule prepare_jorda_series:
    """The three series to which Jordà fits his process."""
    output:
        shards.JORDA_SERIES,
    log:
        "results/replication/logs/prepare_jorda_series.log",
    params:
        settings=PROJECT.replication.jorda_data.model_dump_json(),
        files=jorda_files,
        code=lazy_code("prepare_jorda_series"),
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/prepare_jorda_series.py"


rule run_shard:
    """Some replications of one design."""
    input:
        unpack(lambda wildcards: shards.shard_inputs(wildcards.design)),
    output:
        "results/replication/shards/{design}/{first,[0-9]+}-{stop,[0-9]+}.parquet",
    log:
        "results/replication/logs/run_shard.{design}.{first}-{stop}.log",
    params:
        settings=lambda wildcards: shards.shard_settings(PROJECT, wildcards.design),
        code=shard_code,
    conda:
        ENVIRONMENT
    script:
        "../scripts/run_shard.py"
