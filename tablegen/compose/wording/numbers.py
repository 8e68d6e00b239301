"""Numbers as they are printed."""

import math
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

_WIDE = Context(prec=400)


def rounded(value: float, decimals: int, towards: float = 0) -> Decimal:
    """Half up, as the books do; or up or down, by the sign of ``towards``."""
    rule = ROUND_CEILING if towards > 0 else ROUND_FLOOR if towards < 0 else ROUND_HALF_UP
    return Decimal(f"{value:.13g}").quantize(Decimal(1).scaleb(-decimals), rule, _WIDE)


def fixed(value: float, decimals: int, towards: float = 0) -> str:
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    digits = rounded(value, decimals, towards)
    return f"{digits or abs(digits):f}".replace("-", "−")


def fixed_percent(share: float, decimals: int, towards: float = 0) -> str:
    """``decimals`` are those of the share."""
    return fixed(share * 100, max(decimals - 2, 0), towards) + "%"


def short(value: float) -> str:
    """An input on its own, with the digits that it was written with."""
    if value and not 1e-7 < abs(value) < 1e13 and math.isfinite(value):
        return f"{value:.6g}".replace("e-0", "e-").replace("-", "−")
    return fixed(value, decimals_as_written([value]))


def decimals_as_written(values: Iterable[float]) -> int:
    """Enough to show each value whole; for one that never ends, such as 1/3, six significant digits."""
    needed = [0]
    for value in filter(math.isfinite, values):
        digits = Decimal(f"{value:.12g}").normalize()
        if len(digits.as_tuple().digits) > 10:
            digits = Decimal(f"{value:.6g}").normalize()
        needed.append(-int(digits.as_tuple().exponent))
    return max(needed)


def decimals_for(values: Iterable[float], significant: int = 3) -> int:
    """For a result in the user's units: three decimals near 1, fewer for large values, more for small ones."""
    smallest = min((abs(value) for value in values if value and math.isfinite(value)), default=1.0)
    leading = math.floor(math.log10(smallest))
    return max(significant - 1 - leading if leading < 0 else significant - leading, 0)


def percent(share: float) -> str:
    return short(share * 100) + "%"


def achieved_percent(power: float, target: float | None = None) -> str:
    """To the nearest, as in the tables, with enough decimals to stay on its side of the target and of each 5%."""
    lines = [Decimal(line) for line in range(5, 101, 5)] + ([Decimal(f"{target * 100:.12g}")] if target else [])
    most = max(3, decimals_as_written([(target or 0) * 100]) + 1)
    value = min(round(power * 100, 8), 100 - 10.0 ** (1 - most))
    for decimals in range(1, most + 1):
        if all((rounded(value, decimals) >= line) == (rounded(value, 8) >= line) for line in lines):
            return fixed(value, decimals) + "%"
    return fixed(value, most, towards=-1) + "%"


def ratio(control_per_treated: float) -> str:
    """As treatment:control."""
    simple = Fraction(control_per_treated).limit_denominator(20)
    if math.isclose(simple, control_per_treated, rel_tol=1e-12):
        return f"{simple.denominator}:{simple.numerator}"
    return f"1:{short(control_per_treated)}"
