"""How time and memory grow from 100,000 to 1,000,000 t-test cells, and how soon Ctrl-C stops a long run.

Run: python -m benchmarks.scale, on Linux. Each size has a fresh process, and time is CPU time. Working memory is the
peak of allocations less the table that is returned.
"""

import resource
import signal
import subprocess
import sys
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np

import tablegen

MB = 1e6
REPEATS = 5
LONG_RUN = """
import numpy as np, tablegen
tablegen.table("binomial", p0=0.5, p1=0.7, power=0.8)
print(flush=True)
tablegen.table("binomial", p0=np.linspace(1e-5, 1.1e-5, 5000), p1=3e-5, power=0.8)
"""


def table(cells):
    grid = {"alpha": [0.001, 0.01, 0.025, 0.05, 0.1], "power": np.linspace(0.6, 0.98, 20)}
    return tablegen.table("two-sample-t", delta=np.linspace(0.1, 2, cells // 100), **grid)


def measured(cells):
    """Seconds, and the bytes of the process's peak and of working memory."""
    seconds = []
    for _ in range(REPEATS + 1):
        start = time.process_time()
        table(cells)
        seconds.append(time.process_time() - start)
    process_peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    tracemalloc.start()
    rows = table(cells)
    kept, peak = tracemalloc.get_traced_memory()
    assert (rows["status"] == "ok").sum() == cells
    return np.median(seconds[1:]), process_peak, peak - kept


def seconds_to_stop():
    """From Ctrl-C to the end of a process whose every chunk would take minutes."""
    with subprocess.Popen([sys.executable, "-c", LONG_RUN], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stdout.readline()
        time.sleep(2)
        run.send_signal(signal.SIGINT)
        start = time.perf_counter()
        try:
            assert b"KeyboardInterrupt" in run.communicate(timeout=60)[1]
        finally:
            run.kill()
    return time.perf_counter() - start


def main():
    times = []
    for cells in (100_000, 1_000_000):
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            seconds, peak, working = fresh.submit(measured, cells).result()
        times.append(seconds)
        print(
            f"{cells:>9,} cells: {seconds:.3f} s; process peak {peak / MB:.0f} MB (target under 1,000); "
            f"working memory {working / MB:.0f} MB"
        )
    print(f"Ten times the cells take {times[1] / times[0]:.1f} times as long (target at most 11)")
    print(f"Ctrl-C ends a long run in {seconds_to_stop():.1f} s")


if __name__ == "__main__":
    main()
