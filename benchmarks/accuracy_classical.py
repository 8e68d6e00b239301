"""The worst error of each classical kernel, over its permitted range, against another method.

Run it as ``python benchmarks/accuracy_classical.py``. It exits with 1 if an error passes 1e-8. Errors of
probabilities are absolute, and the others relative.
"""

import sys

import mpmath as mp
import numpy as np
from scipy import special

import tablegen
from tablegen.numerics import binomial, distributions
from tablegen.numerics.noncentral_f import f_rejection

BOUND = 1e-8
DIGITS = 35


def spread(rng, count, low, high):
    """From low to high on a log scale, denser towards low, with a tenth at each end."""
    return low * (high / low) ** np.clip(rng.uniform(-0.125, 1.125, count), 0, 1) ** 2


def levels(rng, count):
    """One tail of α from 0.5 to 1e-12, which 100 two-sided tests may share."""
    return spread(rng, count, 0.5, 5e-15)


def t_above(critical, df, shift):
    """E Φ(λ − cS), on Gauss panels in log S that follow both its density and the step of Φ."""
    edges = np.concatenate([np.arange(-60, -10, 2), np.arange(-10, 10, 0.5)]) / np.sqrt(2 * df)
    step = (shift + np.arange(-9, 10)) / (critical or 1)
    edges = np.unique(np.clip([*edges, *np.log(step[step > 0])], edges[0], edges[-1]))
    nodes, weights = special.roots_legendre(20)
    half = np.diff(edges)[:, None] / 2
    y = edges[:-1, None] + half * (1 + nodes)
    mass = half * weights * np.exp(df * (y - np.expm1(2 * y) / 2))
    return (mass * special.ndtr(shift - critical * np.exp(y))).sum() / mass.sum()


def f_above(critical, df1, df2, noncentrality):
    """A Poisson mixture of central F tails. Where the terms are many they are smooth, and a sample of them serves."""
    mean = max(noncentrality / 2, 1e-300)
    j = np.arange(max(np.floor(mean - 9 * np.sqrt(mean)), 0), mean + 9 * np.sqrt(mean) + 20, 1 + np.sqrt(mean) // 20)
    weights = np.array([float(mp.exp(k * mp.log(mean) - mean - mp.loggamma(mp.mpf(k) + 1))) for k in j])
    x = critical * df1
    if np.isinf(df2):
        tails = special.gammaincc(df1 / 2 + j, x / 2)
    elif x < df2:
        tails = special.betaincc(df1 / 2 + j, df2 / 2, x / (x + df2))
    else:
        tails = special.betainc(df2 / 2, df1 / 2 + j, df2 / (x + df2))
    return weights @ tails / weights.sum()


def quantile_error(log_density, x, tail, scale):
    """One Newton step in log x, whose density is given. A negative scale integrates the lower tail."""
    at = mp.log(x)
    found = abs(
        mp.quad(
            lambda y: mp.exp(log_density(y)),
            [at + scale * k for k in (0, 0.5, 1, 2, 4, 8, 16, 32, 64)],
            maxdegree=3,
            method="gauss-legendre",
        )
    )
    return float(abs(found - tail) / mp.exp(log_density(at)))


def log_f_density(df1, df2):
    a, b = mp.mpf(df1) / 2, mp.mpf(df2) / 2
    constant = a * mp.log(a / b) + mp.loggamma(a + b) - mp.loggamma(a) - mp.loggamma(b)
    return lambda y: constant + a * y - (a + b) * mp.log1p(a / b * mp.exp(y))


def t_critical_errors(rng, count):
    tail, df = np.minimum(levels(rng, count), 0.25), np.round(spread(rng, count, 1, 2e9))
    for critical, a, nu in zip(distributions.t_critical(tail, df), tail, df, strict=True):
        yield quantile_error(log_f_density(1, nu), mp.mpf(critical) ** 2, 2 * a, 1.4 / min(nu, 3)) / 2


def f_critical_errors(rng, count):
    tail, df1, df2 = levels(rng, count), np.round(spread(rng, count, 1, 999)), np.round(spread(rng, count, 1, 1e12))
    for critical, a, nu1, nu2 in zip(distributions.f_critical(tail, df1, df2), tail, df1, df2, strict=True):
        yield quantile_error(log_f_density(nu1, nu2), critical, a, np.sqrt(1 / nu1 + 1 / nu2))


def chi2_errors(rng, count):
    for tail, df, side in zip(
        levels(rng, count), np.round(spread(rng, count, 1, 2e9)), np.resize([1, -1], count), strict=True
    ):
        x, a = (distributions.chi2_upper if side > 0 else distributions.chi2_lower)(tail, df).item(), mp.mpf(df) / 2
        scale = -np.sqrt(2 / df) if side < 0 else 0.25 / np.sqrt(df)
        yield quantile_error(lambda y, a=a: a * y - mp.exp(y) - mp.loggamma(a), x / 2, tail, scale)


def t_power_errors(rng, count):
    df = np.round(spread(rng, count, 1, 2e9))
    critical = distributions.t_critical(levels(rng, count), df) * rng.choice([1, 1, 1, -1], count)
    shift = critical + rng.normal(0, 2, count) * np.sqrt(1 + critical**2 / (2 * df))
    found = distributions.t_rejection(critical, df, shift, 1)
    return np.abs(found - [t_above(*case) for case in zip(critical, df, shift, strict=True)])


def f_power_errors(rng, count):
    df1, df2 = np.round(spread(rng, count, 1, 999)), np.round(spread(rng, count, 1, 1e12))
    df2[::10] = np.inf
    critical = distributions.f_critical(np.maximum(levels(rng, count), 1e-12), df1, df2)
    centre = np.sqrt(np.maximum(critical - 1, 0) * df1)
    noncentrality = (centre + rng.normal(0, 2, count) * np.sqrt(1 + critical * df1 / (2 * df2))) ** 2
    found = f_rejection(critical, df1, df2, noncentrality)
    return np.abs(found - [f_above(*case) for case in zip(critical, df1, df2, noncentrality, strict=True)])


def c_star_errors(rng, count):
    for df in spread(rng, count, 1, 2e9):
        half = mp.mpf(df) / 2
        yield float(abs(distributions.mean_scale(df) / (mp.rf(half, 0.5) / mp.sqrt(half)) - 1))


def variance_ratio_width_errors(rng, count):
    for alpha, n in zip(np.maximum(levels(rng, count), 1e-12), np.round(spread(rng, count, 2, 1e9)), strict=True):
        width = tablegen.table("ci-variance-ratio", alpha=alpha, n=n)["width"].item()
        yield 2 * quantile_error(log_f_density(n - 1, n - 1), mp.sqrt(width), alpha / 2, np.sqrt(2 / (n - 1)))


def binomial_errors(rng, count):
    for n, small in zip(np.round(spread(rng, count, 1, 1e6)), spread(rng, count, 0.5, 1e-6), strict=True):
        p = rng.choice([small, 1 - small])
        sd = np.sqrt(n * p * (1 - p))
        x = int(np.clip(n * p + rng.normal(0, 2) * (sd + 0.5), 0, n))
        term, odds, total = mp.binomial(n, x) * mp.mpf(p) ** x * (1 - mp.mpf(p)) ** int(n - x), p / (1 - mp.mpf(p)), 0
        for k in range(x, int(min(n, n * p + 9 * sd + 30)) + 1):
            total, term = total + term, term * odds * int(n - k) / (k + 1)
        yield float(abs(binomial.at_least(np.float64(x), n, p) - total))


KERNELS = {
    "t quantile (ν 1 to 2e9, tail to 5e-15)": (t_critical_errors, 600, "35-digit quadrature of the density"),
    "F quantile (ν₁ to 999, ν₂ to 1e12)": (f_critical_errors, 600, "35-digit quadrature of the density"),
    "χ² quantiles (ν 1 to 2e9, both tails)": (chi2_errors, 600, "35-digit quadrature of the density"),
    "ratio of F limits (n 2 to 1e9)": (variance_ratio_width_errors, 300, "35-digit quadrature of the density"),
    "noncentral t (ν 1 to 2e9)": (t_power_errors, 20_000, "Gauss panels over log S"),
    "noncentral F (ν₁ to 999, ν₂ to ∞)": (f_power_errors, 2_000, "Poisson mixture of central tails"),
    "c* (ν 1 to 2e9)": (c_star_errors, 2_000, "35-digit gamma functions"),
    "binomial tail (n to 1e6, p to 1e-6)": (binomial_errors, 1_000, "35-digit sum of terms"),
}


def worst(errors, count):
    with mp.workdps(DIGITS):
        return np.max(list(errors(np.random.default_rng(1), count)))


def main():
    print(f"{'Kernel':42}{'Cases':>7}{'Worst error':>13}  Against")
    held = True
    for name, (errors, count, against) in KERNELS.items():
        error = worst(errors, count)
        held &= error <= BOUND
        print(f"{name:42}{count:7,}{error:13.1e}  {against}", flush=True)
    return 0 if held else 1


if __name__ == "__main__":
    sys.exit(main())
