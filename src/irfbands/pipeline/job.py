"""What every workflow script has around its one call: settings, log, notes and provenance."""

import json
import time
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from irfbands.artifacts.parquet import Header, write_table
from irfbands.base import notes
from irfbands.base.errors import InputError, about
from irfbands.base.files import digest
from irfbands.base.threads import blas_threads, single_blas_thread
from irfbands.pipeline.messages import stopping_on_mistakes
from irfbands.pipeline.provenance import require_sound


@dataclass(frozen=True)
class Job:
    snakemake: Any
    settings: Any
    notes: list[notes.Note]
    inputs: dict[str, str]
    """The digest of each, from before it is read."""

    def header(self) -> Header:
        """The provenance of this job's outputs, with the notes made so far."""
        return {
            "rule": self.snakemake.rule,
            "settings": self.settings,
            "code": self.snakemake.params.code,
            "inputs": self.inputs | json.loads(self.snakemake.params.get("files", "{}")),
            "notes": [asdict(note) for note in self.notes],
        }

    def write_tables(self, tables: Mapping[str, pd.DataFrame]) -> None:
        """Each to the rule's output of the same name."""
        header = self.header()
        for name, table in tables.items():
            write_table(self.snakemake.output[name], table, header)


@contextmanager
def running(snakemake: Any) -> Iterator[Job]:
    """`snakemake` is the object that Snakemake gives a script."""
    started, wildcards = time.perf_counter(), snakemake.wildcards
    named = [f"{key} {wildcards[key]}" for key in ("analysis", "comparison") if wildcards.get(key)]
    settings = snakemake.params.get("settings", "{}")
    with (
        Path(snakemake.log[0]).open("w", encoding="utf-8", buffering=1) as log,
        stopping_on_mistakes(),
        about(named[0] if named else snakemake.rule),
        notes.collecting() as collected,
        single_blas_thread(),
    ):
        print(f"{snakemake.rule}, with the settings {settings}", file=log)
        print(f"BLAS threads: {blas_threads()}", file=log)
        try:
            yield Job(snakemake, json.loads(settings), collected, _sound_inputs(snakemake))
        except Exception as error:
            print(error if isinstance(error, InputError) else traceback.format_exc(), file=log)
            raise
        finally:
            log.writelines(f"{note.level}: {note.text}\n" for note in collected)
        print(f"done in {time.perf_counter() - started:.2f} s", file=log)


def _sound_inputs(snakemake: Any) -> dict[str, str]:
    """The digests of the input files, of which the artifacts must agree with the config."""
    digests = {str(path): digest(path) for path in snakemake.input if Path(path).is_file()}
    for path, wanted in snakemake.params.get("input_settings", {}).items():
        require_sound(path, wanted, digests.get)
    return digests
