rule build_bands:
    """Each band method on each source, at each level; and the bands of variance shares and sets."""
    input:
        unpack(sources),
    output:
        **tables("build_bands"),
    log:
        "results/{analysis}/logs/build_bands.log",
    params:
        settings=settings("build_bands"),
        code=code("build_bands"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/build_bands.py"


rule test_paths:
    """Band, joint and cumulative tests of each path, and the user's own."""
    input:
        unpack(sources),
    output:
        **tables("test_paths"),
    log:
        "results/{analysis}/logs/test_paths.log",
    params:
        settings=settings("test_paths"),
        code=code("test_paths"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/test_paths.py"


rule anchor_paths:
    """Condition the responses on each anchor."""
    input:
        unpack(sources),
    output:
        **tables("anchor_paths"),
    log:
        "results/{analysis}/logs/anchor_paths.log",
    params:
        settings=settings("anchor_paths"),
        code=code("anchor_paths"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/anchor_paths.py"


rule describe_paths:
    """Conditional t-ratios, correlations, moments and directions of variation."""
    input:
        unpack(sources),
    output:
        **tables("describe_paths"),
    log:
        "results/{analysis}/logs/describe_paths.log",
    params:
        settings=settings("describe_paths"),
        code=code("describe_paths"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/describe_paths.py"
