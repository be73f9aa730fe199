rule compute_covariance:
    """The asymptotic covariance across all responses and horizons."""
    input:
        "results/{analysis}/model.parquet",
    output:
        "results/{analysis}/covariance.parquet",
    log:
        "results/{analysis}/logs/compute_covariance.log",
    params:
        settings=settings("compute_covariance"),
        code=code("compute_covariance"),
    wildcard_constraints:
        analysis=plan.starting_with(PROJECT, "data"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/compute_covariance.py"


rule draw_responses:
    """Bootstrap or posterior draws, by one method."""
    input:
        "results/{analysis}/model.parquet",
    output:
        "results/{analysis}/draws/{method}.parquet",
    log:
        "results/{analysis}/logs/draw_responses.{method}.log",
    params:
        settings=settings("draw_responses"),
        code=code("draw_responses"),
    wildcard_constraints:
        analysis=plan.identifying(PROJECT, a_set=False),
    threads: draw_threads()
    conda:
        ENVIRONMENT
    script:
        "../scripts/draw_responses.py"
