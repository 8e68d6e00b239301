"""Two versions of one column group, matched cell by cell on the values of their axes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tablegen import designs
from tablegen.compose.rules import accuracy
from tablegen.compose.what_if import achieved
from tablegen.compose.wording.settings import blank
from tablegen.designs.record import ACCURACY, Design
from tablegen.designs.vocabulary import parameters, sizes
from tablegen.model import Result
from tablegen.numerics import Bools, Floats, Ints


@dataclass(frozen=True)
class Setting:
    name: str
    old: Any
    new: Any


@dataclass(frozen=True, eq=False)
class Match:
    old: Result
    new: Result
    same_software: bool = True
    """If not, a column that only the newer version has is no difference."""

    @cached_property
    def keys(self) -> list[str]:
        """A parameter that is an axis on either side tells cells apart on both."""
        return list(dict.fromkeys((*self.new.axes, *self.old.axes)))

    @cached_property
    def _partners(self) -> Ints:
        """For each new row the old one, or −1."""
        split = len(self.old.rows)
        key = np.zeros(split + len(self.new.rows), dtype=np.intp)
        for name in self.keys:
            codes, count = _codes(_input(self.old, name), _input(self.new, name))
            key = pd.factorize(key * count + codes)[0]
        found = np.full(len(key), -1)
        found[key[:split]] = np.arange(split)
        return found[key[split:]]

    @cached_property
    def pairs(self) -> tuple[Ints, Ints]:
        new = np.flatnonzero(self._partners >= 0)
        return self._partners[new], new

    @cached_property
    def added(self) -> Ints:
        return np.flatnonzero(self._partners < 0)

    @cached_property
    def removed(self) -> Ints:
        kept = np.zeros(len(self.old.rows), dtype=bool)
        kept[self.pairs[0]] = True
        return np.flatnonzero(~kept)

    @cached_property
    def _compared(self) -> tuple[Ints, Ints]:
        """The rows whose settings are compared: the pairs, or if there are none, the first of each side."""
        return self.pairs if len(self.pairs[0]) else (np.zeros(1, dtype=np.intp), np.zeros(1, dtype=np.intp))

    @cached_property
    def _inputs(self) -> dict[str, Bools]:
        """For each input that differs, in which of the compared rows."""
        names = [name for name in dict.fromkeys((*self.new.inputs, *self.old.inputs)) if name not in self.keys]
        found = {
            name: _unequal(_input(self.old, name), _input(self.new, name), self._compared)
            for name in names
            if self._comparable(name) or not _is_default(self.new, name)
        }
        return {name: where for name, where in found.items() if where.any()}

    @cached_property
    def settings(self) -> list[Setting]:
        """Each changed input that is not an axis, named once."""
        changed = [Setting("design", self.old.design, self.new.design)] * (self.old.design != self.new.design)
        for name, where in self._inputs.items():
            sides = zip((self.old, self.new), self._compared, strict=True)
            values = (_input(side, name).iloc[rows[where.argmax()]] for side, rows in sides)
            changed.append(Setting(name, *(None if blank(value) else value for value in values)))
        return changed

    @cached_property
    def columns(self) -> dict[str, Bools]:
        """For each result that differs, in which of the pairs."""
        names = dict.fromkeys(
            str(name) for side in (self.new, self.old) for name in side.rows if name not in side.inputs
        )
        found = {
            name: _unequal(column_of(self.old, name), column_of(self.new, name), self.pairs, self._tolerance(name))
            for name in names
            if name not in ("note", "solved") and self._comparable(name)
        }
        return {name: where for name, where in found.items() if where.any()}

    @cached_property
    def moved(self) -> Bools:
        return self._any(list(self.columns.values()))

    @cached_property
    def unexplained(self) -> Bools:
        """Pairs whose results differ although their inputs do not."""
        return self.moved & ~self._any(list(self._inputs.values())) & (self.old.design == self.new.design)

    @cached_property
    def old_size_now(self) -> Floats:
        """For each pair that moved, what the old size achieves under the new assumptions; else NaN."""
        found = np.full(len(self.moved), np.nan)
        if self.moved.any() and all(side.solved == "n" for side in (self.old, self.new)):
            found[self.moved] = under_new(self.old, self.new, *(at[self.moved] for at in self.pairs))
        return found

    @cached_property
    def falls_short(self) -> Bools:
        return misses(self.new, self.pairs[1], self.old_size_now)

    @property
    def differs(self) -> bool:
        return bool(self.settings or self.columns or len(self.added) or len(self.removed))

    def _any(self, masks: list[Bools]) -> Bools:
        return np.asarray(np.any(masks, axis=0)) if masks else np.zeros(len(self.pairs[0]), dtype=bool)

    def _comparable(self, name: str) -> bool:
        return self.same_software or name in self.old.rows or name.startswith("enrolled_")

    def _tolerance(self, name: str) -> float:
        """Both sides may be off by the promised accuracy, which grows on the way from a power to an effect."""
        return self._accuracy * (2 if name in ("power", "achieved") else 20)

    @cached_property
    def _accuracy(self) -> float:
        return accuracy(self.new)


def old_sizes(old: Result, new: Result, old_rows: Ints, new_rows: Ints) -> dict[str, Floats]:
    """The evaluable sizes that an old plan leaves: if the dropout changed, what remains of its enrolment."""
    before, after = designs.find(old.design), designs.find(new.design)
    if not (isinstance(before, Design) and isinstance(after, Design)) or len(sizes(before)) != len(sizes(after)):
        return {}
    was, now = old.rows["dropout"].to_numpy()[old_rows], new.rows["dropout"].to_numpy()[new_rows]

    def left(name: str) -> Floats:
        evaluable, enrolled = (
            column_of(old, column).to_numpy(float, na_value=np.nan) for column in (name, f"enrolled_{name}")
        )
        return np.where(was == now, evaluable[old_rows], np.floor(enrolled[old_rows] * (1 - now) + 1e-6))

    return {name: left(old_name) for old_name, name in zip(sizes(before)[:-1], sizes(after), strict=False)}


def under_new(old: Result, new: Result, old_rows: Ints, new_rows: Ints) -> Floats:
    """What the plans of some old rows achieve under the assumptions of some new ones."""
    left = old_sizes(old, new, old_rows, new_rows)
    return achieved(new.design, new.rows.iloc[new_rows].assign(**left)) if left else np.full(len(new_rows), np.nan)


def misses(new: Result, rows: Ints, measured: Floats) -> Bools:
    for target, sign in (("power", 1), ("width", -1)):
        if target in new.inputs:
            return np.asarray(sign * (measured - new.rows[target].to_numpy()[rows]) < 0)
    return np.zeros(len(rows), dtype=bool)


def column_of(side: Result, name: str) -> "pd.Series[Any]":
    """Without dropout the number to enrol is the size itself, and any other missing column is blank."""
    present = next((column for column in (name, name.removeprefix("enrolled_")) if column in side.rows), None)
    return side.rows[present] if present else _blanks(side)


def _input(side: Result, name: str) -> "pd.Series[Any]":
    return side.rows[name] if name in side.inputs else _blanks(side)


def _blanks(side: Result) -> "pd.Series[Any]":
    return pd.Series(np.full(len(side.rows), np.nan))


def _is_default(side: Result, name: str) -> bool:
    column, default = side.rows[name], parameters(designs.find(side.design))[name].default
    return bool((column.isna() if default is None else column == default).all())


def _numbers(column: "pd.Series[Any]") -> Floats | None:
    return column.to_numpy(dtype=float, na_value=np.nan) if pd.api.types.is_numeric_dtype(column) else None


def _codes(old: "pd.Series[Any]", new: "pd.Series[Any]") -> tuple[Ints, int]:
    """Both columns, end to end, as codes from 0 that are equal where the values are; and how many codes there are."""
    known: dict[object, int] = {}
    coded = []
    for column in (old, new):
        codes, values = pd.factorize(column)
        coded.append(np.array([known.setdefault(value, len(known) + 1) for value in values.tolist()] + [0])[codes])
    return np.concatenate(coded), len(known) + 1


def _unequal(old: "pd.Series[Any]", new: "pd.Series[Any]", pairs: tuple[Ints, Ints], tolerance: float = 0) -> Bools:
    a, b = _numbers(old), _numbers(new)
    if a is None or b is None:
        codes = _codes(old, new)[0]
        return np.asarray(codes[pairs[0]] != codes[len(old) + pairs[1]])
    a, b = a[pairs[0]], b[pairs[1]]
    unequal = (a != b) & ~(np.isnan(a) & np.isnan(b))
    if tolerance and old.dtype == float and unequal.any():
        unequal &= ~np.isclose(a, b, rtol=tolerance, atol=2 * ACCURACY)
    return np.asarray(unequal)
