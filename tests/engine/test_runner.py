import subprocess
import sys
import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import tablegen
from tablegen import designs
from tablegen.config.parameters import checked
from tablegen.engine import Runner, runner

GRID = {"delta": np.linspace(0, 2, 700), "sides": [1, 2], "power": np.linspace(0.5, 0.99, 30), "dropout": 0.1}


@pytest.fixture(scope="module")
def on_one_thread():
    with ThreadPoolExecutor(1) as executor:
        return tablegen.table("two-sample-t", executor=executor, **GRID)


def change_method(monkeypatch, **changes):
    methods = designs.find("two-sample-t").methods
    monkeypatch.setitem(methods, "exact", replace(methods["exact"], **changes))


def test_results_do_not_depend_on_threads_parts_or_chunks(on_one_thread, monkeypatch):
    change_method(monkeypatch, chunk=lambda _: 1777)
    monkeypatch.setattr(runner, "LARGEST_PART", 5000)
    pd.testing.assert_frame_equal(tablegen.table("two-sample-t", **GRID), on_one_thread, check_exact=True)


def test_a_dask_cluster_gives_exactly_the_results_of_one_thread(on_one_thread):
    from distributed import Client, LocalCluster

    options = {"n_workers": 1, "threads_per_worker": 2, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(scheduler_kwargs={"dashboard": False}, **options) as cluster, Client(cluster) as client:
        rows = tablegen.table("two-sample-t", executor=client.get_executor(), **GRID)
    pd.testing.assert_frame_equal(rows, on_one_thread, check_exact=True)


def test_progress_counts_every_cell_once():
    steps = []
    rows = Runner(progress=steps.append).run(checked(designs.find("two-sample-t"), GRID)).rows
    assert len(steps) > 2
    assert sum(steps) == len(rows) == 42_000


def test_an_interrupt_drops_waiting_chunks_and_stops_a_running_one_at_its_next_evaluation(monkeypatch):
    started, resume, evaluations, futures = threading.Event(), threading.Event(), [], []

    def evaluate(x):
        evaluations.append(len(x.n))
        started.set()
        assert resume.wait(60)
        return 0 * x.n

    class Interrupted(ThreadPoolExecutor):
        def submit(self, *task):
            if len(futures) == 3:
                assert started.wait(60)
                raise KeyboardInterrupt
            futures.append(super().submit(*task))
            return futures[-1]

    change_method(monkeypatch, evaluate=evaluate, chunk=lambda _: 100)
    with Interrupted(1) as executor:
        with pytest.raises(KeyboardInterrupt):
            tablegen.table("two-sample-t", executor=executor, **GRID)
        resume.set()
    assert len(evaluations) == 1
    assert isinstance(futures[0].exception(), CancelledError)
    assert [future.cancelled() for future in futures] == [False, True, True]


def test_a_missing_value_is_never_read_as_too_little_power(monkeypatch):
    change_method(monkeypatch, evaluate=lambda x: x.n * np.nan)
    with pytest.raises(FloatingPointError, match="two-sample-t has no value"):
        tablegen.table("two-sample-t", delta=0.5, power=0.8)


STUCK = """
import dataclasses, signal, threading, tablegen, tablegen.designs

first = threading.Lock()

def evaluate(x):
    if first.acquire(blocking=False):
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
    threading.Event().wait()

signal.signal(signal.SIGINT, signal.default_int_handler)
methods = tablegen.designs.find("two-sample-t").methods
methods["exact"] = dataclasses.replace(methods["exact"], evaluate=evaluate, chunk=lambda _: 1)
tablegen.table("two-sample-t", delta=[1, 2], n=10)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_an_interrupt_ends_the_process_although_an_evaluation_never_does():
    run = subprocess.run([sys.executable, "-c", STUCK], capture_output=True, text=True, timeout=60, check=False)
    assert "KeyboardInterrupt" in run.stderr


def test_a_costly_category_comes_in_smaller_chunks():
    steps, grid = [], {"k": 3, "n": 20, "delta": np.linspace(0.5, 1, 60), "procedure": ["single-step", "step-down"]}
    Runner(progress=steps.append).run(checked(designs.find("dunnett"), grid))
    assert steps[0] == 60 > steps[1]
