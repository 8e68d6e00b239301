"""Trials of equivalence: is the 1 − 2α confidence interval within the limits?"""

import numpy as np
from numpy.random import Generator
from scipy import stats

from tablegen.simulate import Trials, matched
from tablegen.simulate.draws import sample_sd


def equivalence(
    *,
    rng: Generator,
    count: int,
    n: int,
    n2: int,
    layout: str,
    delta: float,
    sd: float,
    lower: float,
    upper: float,
    alpha: float,
) -> Trials:
    if layout == "paired":
        estimate, df, terms = rng.normal(delta, sd / np.sqrt(n), count), n - 1, 1 / n
    else:
        if layout == "crossover":  # half of each subject's change between periods, compared between the sequences
            sd = sd * np.sqrt(2) / 2
        first, second = rng.normal(delta / 2, sd / np.sqrt(n), count), rng.normal(-delta / 2, sd / np.sqrt(n2), count)
        estimate, df, terms = first - second, n + n2 - 2, 1 / n + 1 / n2
    reach = stats.t.isf(alpha, df) * sample_sd(rng, count, sd, df) * np.sqrt(terms)
    return Trials((lower < estimate - reach) & (estimate + reach < upper))


def bioequivalence(
    *,
    rng: Generator,
    count: int,
    n: int,
    n2: int,
    layout: str,
    gmr: float,
    cv: float,
    lower: float,
    upper: float,
    alpha: float,
) -> Trials:
    sd = np.sqrt(np.log1p(cv**2))
    if layout == "paired":
        sd = np.hypot(sd, sd)
    delta, lower, upper = np.log([gmr, lower, upper])
    return equivalence(
        rng=rng, count=count, n=n, n2=n2, layout=layout, delta=delta, sd=sd, lower=lower, upper=upper, alpha=alpha
    )


SIMULATIONS = matched({"equivalence": equivalence, "bioequivalence": bioequivalence})
