"""What every method of every design promises. The cases come from the records and their examples, never by name."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
import pandas as pd
import pytest

import tablegen
from tablegen import designs
from tablegen.compose.wording.settings import plain_row
from tablegen.config.parameters import checked
from tablegen.designs.record import Design, Search, call
from tablegen.designs.vocabulary import columns, parameters, sizes
from tablegen.simulate import simulate
from tablegen.text import LANGUAGES, catalogue
from tablegen.text.catalogue import written

RECORDS = [designs.find(name) for name in designs.names()]
DESIGNS = [record for record in RECORDS if isinstance(record, Design)]
LOOKUPS = [record for record in RECORDS if not isinstance(record, Design)]
APPROXIMATION_GAP = 0.1
"""How far an approximate method may be from its simulated test: loose, but a swapped group or side is further."""


@dataclass(frozen=True)
class Case:
    design: Design
    method: str
    uneven: bool = False
    """One-sided and with unequal groups, as far as the design has either."""

    def __str__(self):
        return f"{self.design.name}-{self.method}{'-uneven' * self.uneven}"

    @cached_property
    def given(self):
        changes = {name: value for name, value in {"sides": 1, "ratio": 2}.items() if self.takes(name)}
        return {**self.design.example, "method": self.method, **(changes if self.uneven else {})}

    @cached_property
    def values(self):
        return next(checked(self.design, self.given).parts()).values

    @cached_property
    def search(self):
        search = self.design.methods[self.method].search
        return search if isinstance(search, Search) else call(search, self.values)

    @cached_property
    def solved(self):
        return self.row()

    @property
    def goal(self):
        return self.solved[self.design.target]

    @property
    def effect(self):
        """The effect's name, if the example states it as a number that can be solved for."""
        name = self.design.effect and self.design.effect.name
        return name if isinstance(self.given.get(name), int | float) else None

    def takes(self, name):
        return name in parameters(self.design)

    def table(self, changes=None, **more):
        return tablegen.table(self.design.name, **{**self.given, **(changes or {}), **more})

    def row(self, changes=None, **more):
        return self.table(changes, **more).iloc[0]

    def at(self, n, changes=None):
        return self.table({self.design.target: None, "n": n, **(changes or {})})

    def reaches(self, achieved):
        return achieved >= self.goal if self.design.target == "power" else achieved <= self.goal


PLAIN = [Case(design, method) for design in DESIGNS for method in design.methods]
UNEVEN = [Case(case.design, case.method, uneven=True) for case in PLAIN]
CASES = PLAIN + [uneven for uneven, plain in zip(UNEVEN, PLAIN, strict=True) if uneven.given != plain.given]
WITH_EFFECT = [case for case in CASES if case.effect]
WITH_DENSITIES = [case for case in CASES if case.design.densities]


def each(name, values):
    assert values
    return pytest.mark.parametrize(name, values, ids=lambda value: getattr(value, "name", None) or str(value))


def assert_simulation_agrees(case, row):
    agreement = simulate(case.design.name, row, count=10_000)
    close = agreement.approximate and abs(agreement.simulated - agreement.expected) < APPROXIMATION_GAP
    assert agreement.holds or close, agreement
    return agreement


@each("case", CASES)
def test_the_size_reaches_the_target_and_no_smaller_one_does(case):
    row = case.solved
    assert (row["solved"], row["status"]) == ("n", "ok")
    assert list(row.index) == columns(case.design, enrolment=False)
    if case.search is Search.FORMULA:
        assert bool(row["note"]) != case.reaches(row["achieved"])
        assert row["n"] == pytest.approx(case.row(method=None)["n"], rel=0.25)
        return
    smallest = int(np.max(call(case.design.methods[case.method].smallest, case.values)))
    smaller = [*range(smallest, row["n"])][-30 if case.search is Search.SAWTOOTH else -2 :]
    assert case.reaches(row["achieved"])
    assert not case.reaches(case.at(smaller)["achieved"]).any()
    if case.search is Search.SAWTOOTH and "n_stable" in row:
        stable = row["n_stable"]
        assert list(case.reaches(case.at([*range(stable - 1, stable + 20)])["achieved"])) == [False] + [True] * 20


@each("case", CASES)
def test_the_target_solved_at_that_size_is_what_was_achieved(case):
    row = case.at(case.solved["n"]).iloc[0]
    assert (row["solved"], row["status"]) == (case.design.target, "ok")
    assert row[case.design.target] == row["achieved"] == case.solved["achieved"]
    assert list(row[sizes(case.design)]) == list(case.solved[sizes(case.design)])


@each("case", WITH_EFFECT)
def test_the_effect_solved_on_each_side_gives_the_target(case):
    n, sided = case.solved["n"], case.takes("direction")
    rows = case.table({case.effect: None, "n": n, "direction": ["upper", "lower"] if sided else None})
    assert list(rows["status"]) == ["ok"] * len(rows)
    assert set(rows["solved"]) == {case.effect}
    assert (rows["achieved"] >= case.goal).all()
    assert list(rows["achieved"]) == pytest.approx(
        [case.goal] * len(rows), abs=call(case.design.methods[case.method].accuracy, case.values)
    )
    assert rows[case.effect].is_unique
    last = rows.iloc[-1]
    back = case.at(n, {case.effect: last[case.effect], "direction": "lower" if sided else None})
    assert back["achieved"].item() == last["achieved"]
    assert_simulation_agrees(case, last)


@each("case", PLAIN)
def test_a_cell_alone_equals_the_cell_in_a_grid(case):
    target, alpha = case.design.target, case.solved["alpha"]
    grid = case.table({target: [0.9 * case.goal, case.goal], "alpha": [alpha / 5, alpha, 2 * alpha]})
    cell = grid[(grid[target] == case.goal) & (grid["alpha"] == alpha)]
    assert len(grid) == 6
    pd.testing.assert_series_equal(cell.iloc[0], case.solved, check_exact=True, check_names=False)


@each("case", WITH_EFFECT)
def test_power_with_no_effect_is_the_level(case):
    null = np.asarray(call(case.design.effect.null, case.values)).item()
    row = case.at(case.solved["n"], {case.effect: null}).iloc[0]
    accuracy, approximate = (
        call(case.design.methods[case.method].accuracy, case.values),
        assert_simulation_agrees(case, row).approximate,
    )
    if pd.notna(row.get("actual_alpha")):
        assert row["achieved"] == pytest.approx(row["actual_alpha"], abs=accuracy)
    elif not approximate and not case.takes("definition") and not case.takes("k") and not case.takes("upper"):
        assert row["achieved"] == pytest.approx(row["alpha"], abs=accuracy)
    # Otherwise power asks for more than one rejection, or for a particular one.
    assert row["achieved"] <= row["alpha"] + (0.2 * row["alpha"] if approximate else accuracy)
    unsolved = case.row({case.effect: null})
    assert unsolved["status"] == "unreachable"
    assert unsolved["note"]
    assert unsolved[["n", "total", "achieved"]].isna().all()


@each("case", CASES)
def test_dropout_adds_to_every_group_and_changes_nothing_else(case):
    row, groups = case.row(dropout=0.3), sizes(case.design)[:-1]
    assert list(row[[*groups, "achieved"]]) == list(case.solved[[*groups, "achieved"]])
    for group in groups:
        fewest = math.ceil(row[group] / Fraction(7, 10))
        assert fewest <= row[f"enrolled_{group}"] <= fewest + case.uneven
    arms = (row["total"] - row[groups[1:]].sum()) / row["n"]
    assert row["enrolled_total"] == arms * row["enrolled_n"] + sum(row[f"enrolled_{name}"] for name in groups[1:])


@each("case", CASES)
def test_simulated_trials_agree(case):
    assert_simulation_agrees(case, case.solved)


@each("case", WITH_DENSITIES)
def test_the_densities_hold_the_level_and_the_power_over_the_rejection_region(case):
    row = case.solved
    numbers = {name: np.array([row[name]], float) for name in sizes(case.design)}
    found = call(case.design.densities, case.values | numbers)
    step = 1 if found.discrete else np.gradient(found.x)
    assert (found.null * step)[found.rejected].sum() == pytest.approx(row.get("actual_alpha", row["alpha"]), rel=0.06)
    assert (found.alternative * step)[found.rejected].sum() == pytest.approx(row["achieved"], abs=0.01)


@each("record", LOOKUPS)
def test_a_looked_up_cell_alone_equals_the_cell_in_a_grid(record):
    alone = tablegen.table(record.name, **record.example)
    name, value = next(iter(record.example.items()))
    other = value + 1 if parameters(record)[name].kind == "whole" else 0.9 * value
    grid = tablegen.table(record.name, **{**record.example, name: [other, value]})
    assert list(alone.columns) == columns(record)
    assert grid[record.outputs[0].name].dropna().nunique() == 2
    pd.testing.assert_series_equal(grid.iloc[1], alone.iloc[0], check_exact=True, check_names=False)


def placeholders(text):
    return set() if text.startswith("$$") else set(re.findall(r"\{(\w+)\}", text))


def reachable(section):
    """A section's keys, and those of the sections that it includes."""
    keys = [key for key in written("en") if key.startswith(section + ".")]
    assert keys, f"{section} is missing"
    included = [written("en")[key][1:] for key in keys if written("en")[key].startswith("@")]
    return keys + [key for other in included for key in reachable(other)]


@each("record", RECORDS)
def test_the_text_is_whole_in_every_language(record):
    english, own = written("en"), f"design.{record.name}"
    assert {f"{own}.title", f"{own}.use"} <= english.keys()
    references = reachable(f"{own}.references")
    assert all(english[key].startswith("@") or f"reference.{english[key]}" in english for key in references)
    for key in reachable(own):
        if key not in references and not english[key].startswith(("$$", "@")):
            for language in LANGUAGES:
                assert key in written(language), f"{key} is not in {language}"
                assert placeholders(written(language)[key]) == placeholders(english[key]), key
    for language in LANGUAGES:
        assert not [key for key in written(language) if key.startswith(own + ".") and key not in english]


@each("record", RECORDS)
def test_clauses_name_only_what_a_row_holds(record):
    known = set(columns(record))
    for section in ["notes", "method", "references", *(["statement", "sizes"] if record in DESIGNS else [])]:
        allowed = (
            known | {"unit", "standardised", "confidence", "subjects"} if section in ("statement", "sizes") else set()
        )
        for key in reachable(f"design.{record.name}.{section}"):
            if set(re.findall(r"(\w+)!?=", key)) <= known:
                assert placeholders(written("en")[key]) <= allowed, key
            else:
                assert key.startswith("shared."), f"{key} has a condition on no column"


@each("record", RECORDS)
def test_every_column_word_and_note_has_a_label(record):
    wanted = [f"name.{name}" for name in columns(record)]
    wanted += [f"value.{name}.{word}" for name, parameter in parameters(record).items() for word in parameter.words]
    wanted += [f"note.{record.effect.against}"] if record in DESIGNS and record.effect else []
    for language in LANGUAGES:
        assert not [key for key in wanted if not written(language).keys() & {key, f"design.{record.name}.{key}"}]


@each("case", CASES)
def test_every_work_that_the_method_cites_is_among_its_references(case):
    def years(keys):
        return {year for key in keys for year in re.findall(r"\b(?:19|20)\d\d\b", catalogue().entries[key])}

    method, references = (
        catalogue().clauses(f"design.{case.design.name}.{section}", [plain_row(case.solved)])
        for section in ("method", "references")
    )
    assert years(method) <= years(references)


@each("case", CASES)
def test_the_paragraph_of_a_solved_row_has_no_blank(case):
    row = plain_row(case.solved)
    for section in ("statement", "sizes"):
        keys = catalogue().clauses(f"design.{case.design.name}.{section}", [row])
        assert keys, section
        assert not [name for key in keys for name in placeholders(written("en")[key]) if row.get(name, "") is None]
