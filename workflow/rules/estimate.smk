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
        analysis=plan.identifying(PROJECT, a_set=False),
    conda:
        ENVIRONMENT
    script:
        "../scripts/estimate_model.py"


rule sample_model:
    """Fit and draw a set-identified model, whose estimate is one of its draws."""
    input:
        "results/{analysis}/series.parquet",
    output:
        **tables("estimate_model"),
        model="results/{analysis}/model.parquet",
        draws="results/{analysis}/draws/posterior.parquet",
    log:
        "results/{analysis}/logs/sample_model.log",
    params:
        settings=settings("sample_model"),
        code=lazy_code("sample_model"),
    wildcard_constraints:
        analysis=plan.identifying(PROJECT, a_set=True),
    threads: draw_threads()
    conda:
        ENVIRONMENT
    script:
        "../scripts/sample_model.py"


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
