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
    conda:
        ENVIRONMENT
    script:
        "../scripts/estimate_model.py"
