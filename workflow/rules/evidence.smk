from irfbands.studies.evidence.cases import CASES


rule simulate_case:
    """One case of the evidence for the default bands, the tests and the warnings."""
    output:
        "results/evidence/cases/{case}.parquet",
    log:
        "results/evidence/logs/{case}.log",
    wildcard_constraints:
        case=r"[\w.-]+",
    params:
        code=lazy_code("simulate_case"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/simulate_case.py"


rule evidence:
    """Rebuild the page on choosing a band."""
    input:
        expand("results/evidence/cases/{case}.parquet", case=CASES),
    output:
        table="results/evidence/coverage.parquet",
        page="docs/choosing-a-band.md",
    log:
        "results/evidence/logs/evidence.log",
    params:
        code=lazy_code("evidence"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/evidence.py"
