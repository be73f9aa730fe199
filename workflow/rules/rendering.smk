rule draw_figures:
    """Figures as PDF and PNG."""
    input:
        artifacts,
    output:
        directory("results/{analysis}/figures"),
    log:
        "results/{analysis}/logs/draw_figures.log",
    params:
        settings=settings("draw_figures"),
        code=code("draw_figures"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/draw_figures.py"


rule write_tables:
    """Tables as CSV and LaTeX."""
    input:
        artifacts,
    output:
        directory("results/{analysis}/tables"),
    log:
        "results/{analysis}/logs/write_tables.log",
    params:
        settings=settings("write_tables"),
        code=code("write_tables"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/write_tables.py"


rule write_report:
    """One self-contained page for all analyses."""
    input:
        report_inputs,
    output:
        "results/report.html",
    log:
        "results/logs/write_report.log",
    params:
        settings=report_settings,
        code=code("write_report"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/write_report.py"
