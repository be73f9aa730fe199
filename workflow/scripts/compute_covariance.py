from irfbands.artifacts.records import read_record, write_record
from irfbands.config.model import CovarianceSettings
from irfbands.estimators.covariance import asymptotic_covariance
from irfbands.estimators.estimate import Estimate
from irfbands.pipeline.job import running

with running(snakemake) as job:
    estimate = read_record(snakemake.input[0], Estimate)
    covariance = asymptotic_covariance(estimate, CovarianceSettings.parse(job.settings))
    write_record(snakemake.output[0], covariance, job.header())
