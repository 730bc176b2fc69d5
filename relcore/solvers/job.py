"""One run of a solver, in its own folder and its own process. This is what a worker executes."""

import math
import os
import re
import signal
import subprocess
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from relcore.core import wording

RUNNING: dict[subprocess.Popen, Path] = {}  # in this process, with the folder of each one's study


@dataclass(frozen=True)
class Job:
    """`files` are written into a new folder under `parent`, where the `arguments` run."""

    arguments: list[str]
    files: dict[str, bytes]
    parent: Path
    prefix: str
    time_limit: float
    outputs: int


def stop(process: subprocess.Popen) -> None:
    """End a run with whatever it started."""
    with suppress(ProcessLookupError, PermissionError):
        if os.name == "posix":
            os.killpg(process.pid, signal.SIGKILL)
        else:
            process.kill()


def _last_line(path: Path) -> str:
    with open(path, "rb") as file:
        file.seek(max(0, path.stat().st_size - 20_000))
        return (file.read().decode(errors="replace").strip().splitlines() or [""])[-1].strip()


def execute(job: Job) -> list[float] | str:
    """The outputs, or why there are none."""
    job.parent.mkdir(parents=True, exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix=job.prefix, dir=job.parent))
    for name, content in job.files.items():
        (folder / name).write_bytes(content)
    with open(folder / "stdout.txt", "wb") as out, open(folder / "stderr.txt", "wb") as err:
        try:
            process = subprocess.Popen(
                job.arguments, cwd=folder, stdin=subprocess.DEVNULL, stdout=out, stderr=err, start_new_session=True
            )
        except OSError as error:
            return f"{job.arguments[0]} could not be started ({error.strerror})"
    RUNNING[process] = job.parent
    try:
        code = process.wait(job.time_limit)
    except subprocess.TimeoutExpired:
        return f"it passed the time limit of {job.time_limit:g} s in {folder}"
    finally:
        stop(process)
        process.wait()
        del RUNNING[process]
    if code != 0:
        return f"it ended with code {code} in {folder} ({_last_line(folder / 'stderr.txt')[:200] or 'no message'})"
    line = _last_line(folder / "stdout.txt")
    with suppress(ValueError):
        numbers = [float(re.sub("[dD]", "e", word)) for word in line.split()]
        if len(numbers) == job.outputs and all(map(math.isfinite, numbers)):
            return numbers
    wanted = wording.plural(job.outputs, "finite number")
    return f"its last line in {folder} is {line[:80]!r}, not {wanted}"
