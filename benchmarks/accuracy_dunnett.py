"""The worst error of each many-to-one kernel, at corners of its range and at seeded points inside it.

Run as ``python -m benchmarks.accuracy_dunnett``. It exits with 1 if an error is above 1e-8.
"""

import sys
from itertools import product

import numpy as np

from benchmarks import dunnett_reference as reference
from tablegen.numerics.dunnett_constants import Null, constants
from tablegen.numerics.dunnett_decisions import Arm, Decision, probabilities

PROMISE = 1e-8
RHO = (1 / 101, 100 / 101)
CRITICAL_RHO = (0.0, 0.995)
"""The look-up table of constants takes a wider range than a trial's allocation can give."""


def cases(arms, corners, inside, sides=(1, 2), seed=0, rho=RHO):
    """Some of the corners (all of them, if there are no more), then points spread on logarithmic scales."""
    rng = np.random.default_rng(seed)
    every = list(product((arms[0], arms[-1]), (1e-12, 0.5), (1.0, np.inf), rho, sides))
    for i in rng.permutation(len(every))[:corners]:
        yield every[i]
    for _ in range(inside):
        alpha = 10 ** rng.uniform(-12 if rng.random() < 0.3 else -3, np.log10(0.5))
        df = 10 ** rng.uniform(0, 9 if rng.random() < 0.2 else 2.5)
        yield int(rng.choice(arms)), alpha, df, 1 / (1 + 10 ** rng.uniform(-2, 2)), int(rng.choice(sides))


def _constants(procedure, k, alpha, df, rho, sides):
    null = Null(np.array([alpha]), np.array([df]), np.array([rho]), sides)
    return null, constants(procedure, k, null)


def single_step_constant(k, alpha, df, rho, sides):
    _, c = _constants("single-step", k, alpha, df, rho, sides)
    return reference.critical_error(c[:, 0], k, alpha, df, rho, sides)


def step_up_constant(k, alpha, df, rho, sides):
    _, c = _constants("step-up", k, alpha, df, rho, sides)
    return reference.critical_error(c[:, 0], k, alpha, df, rho, sides, step_up=True)


def single_step_power(k, alpha, df, rho, sides):
    null, c = _constants("single-step", k, alpha, df, rho, sides)
    effects, shift = np.resize([1.0, -1.0][:sides], k), c[0] + 1.5
    found = probabilities([[Arm(x, Decision.REJECTED) for x in effects]], "single-step", c, shift, null)
    return abs(found.item() - reference.single_step_power(c.item(), effects * shift, df, rho, sides))


def like_arms_power(k, alpha, df, rho, sides):
    null, c = _constants("step-down", k, alpha, df, rho, sides)
    shift = c[k // 2] + 1
    found = probabilities([[Arm(1.0, Decision.REJECTED)] * k], "step-down", c, shift, null)
    return abs(found.item() - reference.step_down_power(c[:, 0], shift.item(), df, rho))


def unlike_arms_power(k, alpha, df, rho, sides):
    """The first arm is to be rejected above the control and the second on either side, under three procedures.

    Each of the two sits by its own constant, which is the hardest place for the quadrature.
    """
    errors = []
    for procedure in ("step-down", "step-up", "holm"):
        null, c = _constants(procedure, k, alpha, df, rho, sides)
        effects = np.array([c[-1, 0] + 0.3, (c[-2, 0] + 0.3) * (-1 if sides == 2 else 1), c[0, 0] / 2, 0.0])[:k]
        layout = list(map(Arm, effects, [Decision.ABOVE, Decision.REJECTED, Decision.ANY, Decision.ANY]))
        exact = reference.enumerated_power(
            c[:, 0], procedure, effects, df, rho, sides, lambda hit, t: hit[:, 0] & hit[:, 1] & (t[:, 0] > 0)
        )
        errors.append(abs(probabilities([layout], procedure, c, np.ones(1), null).item() - exact))
    return max(errors)


KERNELS = {
    "Single-step and step-down constants, k to 100": (
        single_step_constant,
        cases((2, 3, 5, 8, 20, 50, 100), 32, 100, rho=CRITICAL_RHO),
    ),
    "Step-up constants, k to 20": (step_up_constant, cases((2, 3, 5, 10, 20), 12, 16, rho=CRITICAL_RHO)),
    "Single-step power, k to 100": (single_step_power, cases((1, 2, 3, 5, 8, 20, 50, 100), 32, 100)),
    "Stepwise power, like arms, k to 20": (like_arms_power, cases((2, 3, 5, 10, 20), 16, 16, sides=(1,))),
    "Stepwise power, unlike arms, k to 4": (unlike_arms_power, cases((2, 3, 4), 10, 14)),
}


def main():
    print(f"{'Kernel':<48}{'Cases':>6}{'Worst':>9}  At k, alpha, df, rho, sides")
    worst = 0.0
    for name, (error, points) in KERNELS.items():
        errors = [(error(*point), point) for point in points]
        largest, point = errors[int(np.argmax([error for error, _ in errors]))]
        print(f"{name:<48}{len(errors):>6}{largest:>9.0e}  {', '.join(f'{x:.3g}' for x in point)}", flush=True)
        worst = np.maximum(worst, largest)
    return 0 if worst <= PROMISE else 1


if __name__ == "__main__":
    sys.exit(main())
