from numpy.random import SeedSequence

from irfbands.artifacts.records import write_record
from irfbands.artifacts.series import read_sample
from irfbands.config.draws import Sampling
from irfbands.config.model import Specification
from irfbands.estimators.draws import draw
from irfbands.estimators.model import estimate_sample
from irfbands.estimators.request import Request
from irfbands.estimators.var.bayesian.central import central_model
from irfbands.pipeline.job import running
from irfbands.tables.estimates import estimate_tables

with running(snakemake) as job:
    specification = Specification.parse(job.settings["specification"])
    estimate = estimate_sample(read_sample(snakemake.input[0]), specification)
    sampling, seed = Sampling.parse(job.settings["sampling"]), SeedSequence(job.settings["seed"])
    draws = draw(Request("posterior", estimate, sampling, seed, snakemake.threads, complete=True))
    estimate = central_model(estimate, draws)
    write_record(snakemake.output.draws, draws, job.header())
    write_record(snakemake.output.model, estimate, job.header())
    job.write_tables(estimate_tables(estimate))
