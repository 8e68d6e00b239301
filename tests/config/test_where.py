import pytest

import tablegen
from tablegen import InputError
from tablegen.config.loader import load

GRID = {"p1": [0.1, 0.2, 0.3], "p2": [0.1, 0.2], "sides": [1, 2], "direction": "upper", "power": 0.8}


@pytest.mark.parametrize(
    ("where", "query"),
    [
        ("p1 > p2", "p1 > p2"),
        ("P1≠P2", "p1 != p2"),
        (["p1 >= 20%", "2 = sides"], "p1 >= 0.2 and sides == 2"),
        ("alpha < p1", "p1 > 0"),
    ],
)
def test_the_cells_that_stay_are_those_of_the_whole_grid(where, query):
    whole = tablegen.table("two-proportions", **GRID).query(query).reset_index(drop=True)
    assert tablegen.table("two-proportions", where=where, **GRID).astype(str).equals(whole.astype(str))


def test_it_applies_before_the_checks_across_parameters():
    rows = tablegen.table("equivalence", delta=0, lower=[-2, 1], upper=[1, 2], n=9, where="lower < upper")
    assert len(rows) == 3
    assert len(tablegen.table("two-proportions", p2=[0.2, 0.6], risk_ratio=[1.5, 2], n=9, where="p1 < 1")) == 3


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("p1 > 0.5", "no cell of the grid meets it"),
        ("p1 > p3", "unknown two-proportions parameter 'p3'"),
        ("n > 50", "n is not given"),
        ("method == pooled", "method is not a number"),
        ("0.1 < p1 < 0.3", "not one comparison"),
        ("p1 - p2 > 0.1", "not one comparison"),
        ("__import__('os').getcwd() > 0", "not one comparison"),
        ("1 < 2", "names no parameter"),
    ],
)
def test_mistakes_name_their_cause(where, message):
    with pytest.raises(InputError, match=message):
        tablegen.table("two-proportions", where=where, **GRID)


TRIANGLE = """\
tables:
  - design: two-proportions
    grid: {p1: [0.1, 0.2, 0.3], p2: [0.1, 0.2], power: 0.8}
    where: p1 > p2
"""


def test_the_chosen_cell_is_found_among_those_that_stay_and_cannot_be_left_out(config):
    assert load(config(TRIANGLE + "    chosen: {p1: 0.3, p2: 0.2}")).tables[0].chosen == ("", 2)
    with pytest.raises(InputError, match=r"study.yaml:5: chosen: where leaves this cell out. where is at \S*:4"):
        load(config(TRIANGLE + "    chosen: {p1: 0.2, p2: 0.2}"))


def test_a_diff_counts_the_cells_that_it_leaves_out(config):
    found = tablegen.diff(config(TRIANGLE.replace(">", "!="), "old.yaml"), config(TRIANGLE)).to_dict()
    assert (found["kinds"], found["changed"][0]["removed"]) == (["removed"], [{"p1": 0.1, "p2": 0.2}])


def test_on_the_command_line(run):
    found = run("table", "two-proportions", "p1=0.1,0.2,0.3", "p2=0.2", "n=9", "where=p1>=p2,p1<0.3", "--format", "csv")
    assert len(found.stdout.splitlines()) == 2
