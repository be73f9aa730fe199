"""Running Snakemake on the packaged workflow, with a progress bar in place of its output."""

import os
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from irfbands.base.files import LOCKED
from irfbands.base.progress import NOTICE_PREFIX
from irfbands.pipeline.garbage import collect_seldom
from irfbands.pipeline.messages import ERROR_PREFIX

_PROGRESS = re.compile(r"(\d+) of (\d+) steps")
_STARTED = re.compile(r"(?:local)?(?:rule|checkpoint) (\w+):")
_HELD = re.compile(r"\[WinError (?:5|32)\] [^:]*: (.+)")  # denied, or open in another program
_INTERRUPTED = 130


def snakefile() -> Path:
    """The path of the workflow's Snakefile, for the `module` directive of your own."""
    package = Path(__file__).parents[1]
    # The wheel has a copy. An editable install uses the checkout's own.
    packaged = package / "packaged" / "Snakefile"
    return packaged if packaged.exists() else package.parents[1] / "Snakefile"


def run_workflow(config: Path, cores: int) -> int:
    """Returns the exit code. A user's mistake is shown alone; any other failure in full."""
    collect_seldom()
    command = [sys.executable, "-P", "-m", "snakemake", f"--snakefile={snakefile()}"]
    command += [f"--cores={cores}", f"--configfile={config}"]
    command += [f"--workflow-profile={snakefile().with_name('profiles') / 'default'}"]
    output, console = [], Console(stderr=True)
    columns = TextColumn("{task.description:<20}"), BarColumn(), MofNCompleteColumn()
    with (
        Progress(*columns, TimeElapsedColumn(), console=console, transient=True) as progress,
        subprocess.Popen(
            command,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=os.environ | {"PYTHONUTF8": "1", "PYTHONIOENCODING": "utf-8"},
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        task = progress.add_task("planning", total=None)
        try:
            import_module("irfbands.artifacts.parquet")  # for the summary, while Snakemake starts
            for line in process.stdout or ():
                output.append(line)
                if started := _STARTED.match(line):
                    progress.update(task, description=started[1].replace("_", " "))
                elif line.startswith(NOTICE_PREFIX) and output.count(line) == 1:
                    console.print(line, end="", markup=False, highlight=False)
                elif steps := _PROGRESS.match(line):
                    progress.update(task, completed=int(steps[1]), total=int(steps[2]))
                    if not console.is_terminal:
                        print(line, end="", file=sys.stderr, flush=True)
        except KeyboardInterrupt:
            process.terminate()
            process.communicate()
            print("Stopped. The same command resumes the run.", file=sys.stderr)
            return _INTERRUPTED
    if process.returncode == 0:
        return 0
    mistakes = [line for line in dict.fromkeys(output) if line.startswith(ERROR_PREFIX)]
    if not mistakes and (held := _HELD.search("".join(output))):  # Snakemake clears old outputs
        mistakes = [f"{ERROR_PREFIX}{held[1]} cannot be replaced. {LOCKED}\n"]
    sys.stderr.writelines(mistakes or output)
    return 2 if mistakes else 1
