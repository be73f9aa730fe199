rule estimate_model:
    """Fit and identify the model."""
    input:
        "results/{analysis}/series.parquet",
    output:
        **tables("estimate_model"),
        model="results/{analysis}/model.parquet",
    log:
        "results/{analysis}/logs/estimate_model.log",
    params:
        settings=settings("estimate_model"),
        code=code("estimate_model"),
    wildcard_constraints:
        analysis=plan.starting_with(PROJECT, "data"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/estimate_model.py"


rule check_model:
    """Lag criteria, roots, tests of the residuals, and the first stage."""
    input:
        "results/{analysis}/model.parquet",
    output:
        **tables("check_model"),
    log:
        "results/{analysis}/logs/check_model.log",
    params:
        settings=settings("check_model"),
        code=code("check_model"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/check_model.py"
