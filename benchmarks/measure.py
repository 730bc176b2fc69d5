"""Timing, memory and the printed line."""

import statistics
import subprocess
import sys
import time

from relcore.core.cache import CACHE


def seconds(function, repeats=3):
    """The median, each time from an empty cache."""
    times = []
    for _ in range(repeats):
        CACHE.clear()
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def line(label, value, detail="", most=None, least=None, unit="×"):
    target = f"at most {most}" if most is not None else f"at least {least}" if least is not None else ""
    missed = (most is not None and value > most) or (least is not None and value < least)
    print(f"{label:<58}{value:>8.3g}{unit:<4}{target:<14}{'MISSED' if missed else '':<8}{detail}", flush=True)


def memory(label, code):
    """The peak of a fresh process. Linux only: ru_maxrss would count the parent's peak too."""
    lead = "import numpy as np, relcore; from relcore.examples.models import examples\n"
    end = "\nprint(next(row.split()[1] for row in open('/proc/self/status') if 'VmHWM' in row))"
    peak = subprocess.run([sys.executable, "-c", lead + code + end], capture_output=True, check=True).stdout
    line(f"{label}: peak memory", int(peak) / 1024, most=500, unit=" MB")
