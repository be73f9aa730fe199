from irfbands.studies.evidence.applied_cases import APPLIED_CASES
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


rule simulate_applied_case:
    """One case of the evidence for applied projections and weak instruments."""
    output:
        "results/evidence/applied/{case}.parquet",
    log:
        "results/evidence/logs/applied.{case}.log",
    params:
        code=lazy_code("simulate_applied_case"),
        configs=str(Path(ENVIRONMENT).with_name("config")),
    conda:
        ENVIRONMENT
    script:
        "../scripts/simulate_applied_case.py"


rule applied_evidence:
    """Rebuild the page on the coverage of those."""
    input:
        expand("results/evidence/applied/{case}.parquet", case=APPLIED_CASES),
    output:
        "docs/applied-evidence.md",
    log:
        "results/evidence/logs/applied_evidence.log",
    params:
        code=lazy_code("applied_evidence"),
    conda:
        ENVIRONMENT
    script:
        "../scripts/applied_evidence.py"
