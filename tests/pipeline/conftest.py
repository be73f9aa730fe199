import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from examples import monetary

ROOT = Path(__file__).parents[2]


class Folder:
    """A user's working folder, with `data.csv`, in which Snakemake runs the checkout's workflow."""

    def __init__(self, path):
        self.path, self.checkout, self.environment = path, ROOT, None
        path.mkdir(exist_ok=True)
        monetary().iloc[:, :2].to_csv(path / "data.csv")

    def configure(self, seed=1, **analyses):
        config = {"seed": seed, "analyses": analyses}
        (self.path / "config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))

    def command(self, *arguments, cores=2):
        snakefile = f"--snakefile={self.checkout / 'Snakefile'}"
        return [
            sys.executable,
            "-m",
            "snakemake",
            *arguments,
            snakefile,
            f"--cores={cores}",
            "--configfile=config.yaml",
        ]

    def irfbands(self, *arguments):
        return [sys.executable, "-c", "from irfbands.cli.app import app; app()", *arguments]

    def run(self, *arguments, cores=2, check=True):
        done = subprocess.run(
            self.command(*arguments, cores=cores),
            cwd=self.path,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert (done.returncode == 0) == check, done.stdout
        return done.stdout

    def pending(self):
        """The jobs that a run would do, as {analysis: rules}, without the report."""
        jobs = {}
        for rule, block in re.findall(
            r"^(?:local)?rule (\w+):\n((?:    .*\n)+)", self.run("--dry-run"), re.M
        ):
            if analysis := re.search(r"wildcards: analysis=(\w+)", block):
                jobs.setdefault(analysis[1], set()).add(rule)
        return jobs

    def copy(self, path):
        other = Folder(path)
        shutil.copytree(self.path, path, dirs_exist_ok=True)
        return other


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path / "a folder")


@pytest.fixture(scope="module")
def module_folder(tmp_path_factory):
    return Folder(tmp_path_factory.mktemp("built"))
