"""Start-up, diffing and the handbook, each against a yardstick in the same run. Times are on the wall clock.

Run: python -m benchmarks.commands.
"""

import compileall
import json
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from pypdf import PdfReader

import tablegen

LARGE = """
tables:
  - design: two-sample-t
    grid:
      delta: {{from: 0.102, to: 2.1, step: 0.002}}
      alpha: [0.001, 0.01, 0.025, 0.05, 0.1]
      power: {{from: 0.6, to: 0.98, step: 0.02}}
      sd: {sd}
"""

TIMED_BUILD = """
import sys, time, tablegen
from tablegen import pipeline

def timed(*arguments, compute=pipeline.compute):
    start = time.perf_counter()
    results = compute(*arguments)
    print(time.perf_counter() - start)
    return results

pipeline.compute = timed
tablegen.build("handbook", sys.argv[1])
"""


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def ratio(work, yardstick, repeats):
    """The median over runs that alternate between the two."""
    return median(seconds(work) / seconds(yardstick) for _ in range(repeats))


def python(*words):
    return lambda: subprocess.run([sys.executable, *map(str, words)], check=True, capture_output=True)


def start_up():
    compileall.compile_dir(Path(tablegen.__file__).parent, quiet=1)  # as pip does for a wheel, and did for the peers
    imports = python("-c", "import pandas, scipy.special")
    for words, target in (("--help", 0.5), ("table two-sample-t delta=0.5 power=0.8", 1.5)):
        found = ratio(python("-m", "tablegen", *words.split()), imports, 11)
        print(f"tablegen {words}: {found:.2f} times importing pandas and scipy.special (at most {target})")


def diffing(folder):
    def built(name, sd):
        (folder / f"{name}.yaml").write_text(LARGE.format(sd=sd))
        return tablegen.build(folder / f"{name}.yaml", folder, [])[0]

    old = built("old", 1)
    for what, new in (("equal", built("same", 1)), ("every cell moved", built("new", 1.2))):

        def parse(new=new):
            return [json.loads(path.read_bytes()) for path in (old, new)]

        found = ratio(lambda new=new: str(tablegen.diff(old, new)), parse, 7)
        print(f"Diff of two builds of 100,000 cells, {what}: {found:.1f} times parsing their JSON (at most 5)")


def handbook(folder):
    """Computing is timed inside the build, so that a busy machine slows both figures alike."""
    start = time.perf_counter()
    computing = float(python("-c", TIMED_BUILD, folder)().stdout)
    whole, pages = time.perf_counter() - start, len(PdfReader(folder / "handbook.pdf").pages)
    print(f"The handbook, {pages} pages: {whole:.0f} s (at most 60); computing {computing / whole:.1%} (under 10%)")


if __name__ == "__main__":
    start_up()
    with TemporaryDirectory() as scratch:
        diffing(Path(scratch))
        handbook(Path(scratch))
