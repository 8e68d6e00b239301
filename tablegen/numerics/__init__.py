"""Distributions, quadrature and searches. Arrays in, arrays out, and no element depends on another."""

from tablegen.core.arrays import Bools, Floats, Ints

__all__ = ["Bools", "Floats", "Ints"]
