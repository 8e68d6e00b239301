"""The worst error of each kernel for contrasts and all pairs, over its permitted range, against another method.

Run it as ``python -m benchmarks.accuracy_contrasts``. It exits with 1 if an error passes its promised bound.
"""

import sys
from functools import cache, partial
from itertools import product

import numpy as np
from scipy import integrate, special, stats
from scipy.special import ndtr

from tablegen.designs.comparisons._contrasts import max_test, unit_rows
from tablegen.numerics import contrast_qmc, ranges
from tablegen.numerics.contrast_chain import largest_williams
from tablegen.numerics.contrast_plane import Polygon
from tablegen.numerics.max_t import Maximum

RNG = np.random.default_rng(1)
ALPHAS = (0.5, 0.05, 1e-4, 1e-8, 1e-12)
DFS = (1.0, 2.0, 5.0, 20.0, 100.0, 1e4)
INF = np.array([np.inf])
phi = stats.norm.pdf


def panels(edges, order=12):
    nodes, weights = special.roots_legendre(order)
    half = np.diff(edges)[:, None] / 2
    return (np.asarray(edges)[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


def over_log_scale(known, c, df, step):
    """E known(c S), by the trapezoidal rule in log S."""
    low, high = np.log(stats.chi2.ppf([1e-11, 1 - 1e-12], df) / df) / 2
    y = np.arange(low, high, min(step, 0.25 / np.sqrt(df)))
    return special.softmax(df * (y - np.expm1(2 * y) / 2)) @ known(c * np.exp(y))


# The references below are for a known variance.


def line(means, x):
    """One fine grid for all variables, and how many steps make w."""
    w = np.sqrt(2) * x
    steps = int(np.ceil(w / 0.002))
    return np.arange(min(means) - 13, max(means) + 8, w / steps), w, steps


def range_tail(groups, x):
    """From the joint density of the lowest and the highest."""
    (r, dr), (m, dm) = panels(np.sqrt(2) * x + np.linspace(0, 12, 25)), panels(np.linspace(-6, 6, 25))
    a, b = m - r[:, None] / 2, m + r[:, None] / 2
    return groups * (groups - 1) * dr @ (phi(a) * phi(b) * (ndtr(b) - ndtr(a)) ** (groups - 2)) @ dm


def some_apart(classes, means, x):
    """From the lowest of all, a, and the lowest of another class, b."""
    w, none = np.sqrt(2) * x, 0.0
    (z, dz), (gap, dgap) = panels(np.linspace(-7, 7, 15)), panels(np.linspace(0, w, 2 + int(w)))
    for i, mean in enumerate(means):
        a = mean + z[:, None]
        b, own, hazard = a + gap, 1.0, 0.0
        for j in np.flatnonzero(np.arange(len(means)) != i):
            low, high = (a, b + w) if classes[j] == classes[i] else (b, a + w)
            inside = np.maximum(ndtr(high - means[j]) - ndtr(low - means[j]), 1e-200)
            own, hazard = own * inside, hazard + (classes[j] != classes[i]) * phi(b - means[j]) / inside
        none += (dz * phi(z)) @ (own * hazard) @ dgap
    return 1 - none


def all_apart(classes, means, x):
    """By the highest of each subset, with Simpson's rule."""
    t, _, steps = line(means, x)
    densities = phi(t - means[:, None])

    @cache
    def below(subset):
        found = {}
        for top in subset:
            rest, clear = below(subset - {top}), np.full(len(t), float(len(subset) == 1))
            for j, cumulative in rest.items():
                clear += cumulative if classes[j] == classes[top] else np.pad(cumulative, (steps, 0))[: len(t)]
            found[top] = integrate.cumulative_simpson(densities[top] * clear, dx=t[1] - t[0], initial=0)
        return found

    return sum(cumulative[-1] for cumulative in below(frozenset(range(len(means)))).values())


def some_rise(means, x):
    """By the density of the running minimum, with Simpson's rule."""
    t, w, _ = line(means, x)
    lowest, total = phi(t - means[0]), 0.0
    for mean in means[1:]:
        total += integrate.simpson(lowest * ndtr(mean - t - w), x=t)
        above = integrate.cumulative_simpson(lowest[::-1], dx=t[1] - t[0], initial=0)[::-1]
        lowest = lowest * (ndtr(t + w - mean) - ndtr(t - mean)) + phi(t - mean) * above
    return total


def some_williams(sides, means, x):
    """As an autoregression from the highest dose down, the other way in time, on Gauss panels."""
    rows = unit_rows("williams", len(means))[::-1]
    at, mass, total = np.zeros(1), np.ones(1), 0.0
    for rho, shift in zip([0, *(rows[1:] * rows[:-1]).sum(axis=1)], rows @ means, strict=True):
        low, high, spread = (-x if sides == 2 else -np.inf) - shift, x - shift, np.sqrt(1 - rho**2)
        total += mass @ (ndtr((rho * at - high) / spread) + ndtr((low - rho * at) / spread))
        nodes, weights = panels(np.linspace(*np.clip([low, high], -9, 9), 60))
        at, mass = nodes, weights * (np.exp(-(((nodes[:, None] - rho * at) / spread) ** 2) / 2) @ mass)
        mass /= spread * np.sqrt(2 * np.pi)
    return total


def outside_polygon(rows, sides, means, x):
    """Slice by slice, between the corners."""
    basis = np.linalg.svd(RNG.normal(size=(2, len(rows))) @ rows)[2][:2]
    basis = np.array([[0.8, 0.6], [-0.6, 0.8]]) @ basis
    a = np.vstack([rows, -rows][:sides]) @ basis.T
    room = x - a @ (basis @ means)

    def outside(u):
        ends = (room - a[:, 0] * u) / a[:, 1]
        low, high = ends[a[:, 1] < 0].max(initial=-np.inf), ends[a[:, 1] > 0].min(initial=np.inf)
        return np.exp(-u * u / 2) / np.sqrt(2 * np.pi) * min(ndtr(low) + ndtr(-high), 1)

    pairs = [[i, j] for i in range(len(a)) for j in range(i) if abs(np.linalg.det(a[[i, j]])) > 1e-9]
    corners = np.clip([np.linalg.solve(a[pair], room[pair])[0] for pair in pairs], -12, 12)
    return integrate.quad(outside, -13, 13, points=[0, *corners], epsabs=0, epsrel=1e-11, limit=500)[0]


def layout(groups, levels, top):
    """Means at this many levels, spread over about ``top``."""
    values = top * np.sort(RNG.uniform(0.7, 1.3, levels).cumsum() / max(levels - 1, 1))
    return values[np.arange(groups) % levels] - values[0]


def named(contrasts, means, sides):
    return partial(max_test(contrasts, len(means), sides).power, means)


def classed(kernel, means, classes):
    distinct, first, counts = np.unique(means, return_index=True, return_counts=True)
    kinds = ranges.Kinds(tuple(counts), tuple(classes[first]))
    return lambda scale, c, df: kernel(kinds, np.outer(scale, distinct), c, df)


def exact_cases():
    """The name, the means, the kernel as a function of (scale, c, ν), and its reference as one of (means, x)."""
    for groups, levels in ((2, 2), (5, 5), (20, 3), (20, 20)):
        means = layout(groups, levels, 1.2)
        yield "range", means, named("tukey", means, 2), partial(some_apart, np.arange(groups))
    for groups, levels in ((3, 3), (8, 2), (20, 20)):
        means = layout(groups, levels, 1.2)
        yield "ordered range", means, named("tukey", means, 1), some_rise
    for groups, sides in ((3, 1), (6, 2), (12, 1)):
        means = layout(groups, groups, 1.5)
        yield "Williams", means, named("williams", means, sides), partial(some_williams, sides)
    for count, sides in product((1, 2, 5), (1, 2)):
        rows, means = unit_rows(RNG.normal(size=(count, 3)).tolist(), 3), layout(3, 3, 1)
        means *= np.sign((rows @ means)[0]) / np.abs(rows @ means).max()
        yield "plane", means, named(tuple(map(tuple, rows)), means, sides), partial(outside_polygon, rows, sides)
    for groups, levels, merged in ((3, 2, 1), (8, 4, 2), (5, 5, 4), (20, 2, 1)):
        means, classes = layout(groups, levels, 1.2), np.arange(groups) % levels // merged
        yield "some pair of classes", means, classed(ranges.any_apart, means, classes), partial(some_apart, classes)
    for groups, levels, merged in ((3, 3, 1), (6, 6, 3), (8, 2, 1), (8, 4, 1), (8, 8, 1)):
        means, classes = layout(groups, levels, 1.6 * (levels - 1)), np.arange(groups) % levels // merged
        yield "all pairs of classes", means, classed(ranges.all_apart, means, classes), partial(all_apart, classes)


def exact_errors():
    for name, means, kernel, reference in exact_cases():
        for x, share in ((0.3, 0.5), (1.5, 0.1), (2.8, 1.2), (6.0, 1.0)):
            found = kernel(np.array([x * share]), np.array([x]), INF)[0]
            yield f"{name}, known variance", abs(found - reference(x * share * means, x))
        for df, c, share in ((1, 6.0, 0.7), (4, 4.0, 1.2), (30, 2.8, 1.2), (30, 7.0, 1.0), (500, 5.0, 1.2)):

            def known(x, scale=c * share, kernel=kernel):
                return kernel(np.full(len(x), scale), x, np.full(len(x), np.inf))

            found = kernel(np.array([c * share]), np.array([c]), np.array([float(df)]))[0]
            yield (
                f"{name}, estimated variance",
                abs(found - over_log_scale(known, c, df, 0.3 / c / (1 + np.ptp(means) / 8))),
            )


def level_errors():
    """The relative error in α, of the tail at a known variance and of the critical value."""
    plane = unit_rows(RNG.normal(size=(4, 3)).tolist(), 3)
    cases = [("range", ranges.largest_difference(g, 2), partial(range_tail, g)) for g in (2, 3, 10, 30, 100)]
    cases += [("ordered range", ranges.largest_difference(g, 1), partial(some_rise, np.zeros(g))) for g in (3, 8, 20)]
    for g, sides in product((3, 12), (1, 2)):
        cases += [("Williams", largest_williams(g - 1, sides), partial(some_williams, sides, np.zeros(g)))]
    cases += [("plane", Polygon(plane, k).largest(), partial(outside_polygon, plane, k, np.zeros(3))) for k in (1, 2)]
    for name, maximum, reference in cases:
        for alpha in ALPHAS:
            c = maximum.critical(np.full(len(DFS) + 1, alpha), np.array([*DFS, np.inf]))
            yield f"{name}, level", abs(reference(c[-1]) / alpha - 1)
            for critical, df in zip(c, DFS, strict=False):
                y = np.arange(-40 / df - 10 / np.sqrt(df) - np.log1p(critical**2 / df) / 2, 3, 0.04 / np.sqrt(df))
                x = critical * np.exp(y)
                tail = maximum.multiplicity(np.minimum(x, 10)) * ndtr(-x)
                yield f"{name}, level", abs(special.softmax(df * (y - np.expm1(2 * y) / 2)) @ tail / alpha - 1)


def scenarios(count):
    return RNG.choice(ALPHAS[:4], count), RNG.choice([*DFS, np.inf], count), RNG.uniform(0.5, 1.6, count)


def rough_errors():
    """Quasi-Monte Carlo, critical value included, on matrices whose answer the quadratures know."""
    for family, groups, sides in product(("dunnett", "tukey", "williams"), (4, 8), (1, 2)):
        rows, means, exact = unit_rows(family, groups), layout(groups, groups, 1), max_test(family, groups, sides)
        alpha, df, share = scenarios(5)
        c, rough_c = exact.critical(alpha, df), contrast_qmc.largest_contrast(rows, sides).critical(alpha, df)
        scale = share * c / (rows @ means).max()
        found = contrast_qmc.any_significant(rows, sides, np.outer(scale, rows @ means), rough_c, df)
        yield "quasi-Monte Carlo, some contrast", np.abs(found - exact.power(means, scale, c, df)).max()
    for groups, levels in ((4, 4), (6, 3), (8, 2), (8, 4)):
        means, rows, (alpha, df, share) = layout(groups, levels, levels - 1), unit_rows("tukey", groups), scenarios(4)
        rows, c = rows[np.abs(rows @ means) > 1e-9], ranges.largest_difference(groups, 2).critical(alpha, df)
        found = contrast_qmc.all_significant(rows, np.outer(2 * share * c, rows @ means), c, df)
        expected = classed(ranges.all_apart, means, np.arange(groups) % levels)(2 * share * c, c, df)
        yield "quasi-Monte Carlo, all contrasts", np.abs(found - expected).max()


def largest_matrix_errors():
    """30 random rows of rank 7. They lie in orthogonal planes, so given S the polygons' chances multiply."""
    axes = np.linalg.svd(RNG.normal(size=(7, 7)))[0] @ np.linalg.svd(unit_rows("dunnett", 8))[2][:7]
    blocks = [unit_rows((RNG.normal(size=(9, 2)) @ axes[i : i + 2]).tolist(), 8) for i in (0, 2, 4)] + [axes[[6]]]
    blocks[0] = np.vstack([blocks[0], axes[:2]])
    rows, means = np.vstack(blocks), layout(8, 8, 1)
    for sides in (1, 2):
        polygons = [Polygon(block, sides) for block in blocks]

        def multiplicity(x, polygons=polygons):
            tails = np.minimum([polygon.largest().multiplicity(x) * ndtr(-x) for polygon in polygons], 1 - 1e-16)
            return -np.expm1(np.log1p(-tails).sum(axis=0)) / ndtr(-x)

        def known(x, centre, polygons=polygons):
            cells = np.tile(centre, (len(x), 1)), x, np.full(len(x), np.inf)
            return 1 - np.prod([1 - polygon.outside(*cells) for polygon in polygons], axis=0)

        alpha, df = np.array([0.4, 0.05, 1e-8]), np.array([3.0, 40.0, 400.0])
        c = Maximum(sides * len(rows), multiplicity, 8.0).critical(alpha, df)
        centres = np.outer(0.9 * c / (rows @ means).max(), means)
        rough_c = contrast_qmc.largest_contrast(rows, sides).critical(alpha, df)
        found = contrast_qmc.any_significant(rows, sides, centres @ rows.T, rough_c, df)
        for power, centre, critical, error_df in zip(found, centres, c, df, strict=True):
            expected = over_log_scale(partial(known, centre=centre), critical, error_df, 0.02)
            yield "quasi-Monte Carlo, the largest matrix", abs(power - expected)


def main():
    passed = True
    bounds = {exact_errors: 1e-8, level_errors: 1e-8, rough_errors: 1e-4, largest_matrix_errors: 1e-4}
    for errors, bound in bounds.items():
        found = {}
        for name, error in errors():
            found.setdefault(name, []).append(error)
        for name, values in found.items():
            passed &= bool(np.max(values) <= bound)
            print(f"{name:45} {np.max(values):8.1e}   bound {bound:.0e}", flush=True)
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main())
