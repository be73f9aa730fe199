from numpy.random import SeedSequence

from irfbands.artifacts.records import read_record, write_record
from irfbands.config.draws import Sampling
from irfbands.config.model import CovarianceSettings
from irfbands.estimators.draws import draw
from irfbands.estimators.estimate import Estimate
from irfbands.estimators.request import Request
from irfbands.pipeline.job import running

with running(snakemake) as job:
    request = Request(
        method=job.settings["method"],
        estimate=read_record(snakemake.input[0], Estimate),
        sampling=Sampling.parse(job.settings["sampling"]),
        seed=SeedSequence(job.settings["seed"]),
        threads=snakemake.threads,
        covariance=CovarianceSettings.parse(job.settings["covariance"]),
        complete=True,
    )
    write_record(snakemake.output[0], draw(request), job.header())
