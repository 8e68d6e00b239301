"""Two-stage trials, patient by patient."""

import numpy as np
from numpy.random import Generator

from tablegen.simulate import Trials, matched


def simon(*, rng: Generator, count: int, p1: float, r1: int, n1: int, r: int, n: int) -> Trials:
    responses, is_running = np.zeros(count, int), np.ones(count, bool)
    for patient in range(1, n + 1):
        responses += is_running & (rng.random(count) < p1)
        if patient == n1:
            is_running = responses > r1
    return Trials(is_running & (responses > r))


SIMULATIONS = matched({"simon": simon})
