from hypothesis import given
from hypothesis import strategies as st

from tablegen.model import Cell, Column, Table
from tablegen.render.fit import PAGES, fit
from tablegen.render.layout import one_line, repeats, repeats_between_breaks, row_groups, spanner_rows
from tests.render.samples import sizes


def stubs(*rows):
    return Table("t", "", "", (Column(""),) * len(rows[0]), tuple(tuple(map(Cell, row)) for row in rows), len(rows[0]))


def test_neighbours_share_a_spanner_only_under_the_same_parent():
    columns = [Column("", path) for path in [(), ("A", "x"), ("A", "x"), ("B", "x"), ("B",)]]
    assert spanner_rows(columns) == [
        [("", 0, 1), ("A", 1, 2), ("B", 3, 2)],
        [("", 0, 1), ("x", 1, 2), ("x", 3, 1), ("", 4, 1)],
    ]


def test_accents_are_joined_and_kanji_are_left_alone():
    assert one_line("か\u3099e\u0301\n\ufa19") == "がé \ufa19"


def test_an_inner_stub_is_written_again_when_an_outer_one_changes():
    assert repeats(stubs("axp", "axq", "ayq", "byq", "byq")) == [0, 2, 1, 0, 2]


def test_rows_are_grouped_by_stub_and_long_runs_in_fives():
    assert list(map(len, row_groups(sizes(deltas=2, powers=6)))) == [6, 6]
    assert list(map(len, row_groups(sizes(deltas=1, powers=16)))) == [5, 5, 6]
    assert list(map(len, row_groups(sizes(deltas=4, powers=1)))) == [4]


def test_a_long_table_has_its_whole_stub_wherever_it_may_break():
    assert repeats_between_breaks(sizes(deltas=1, powers=40)) == [0, 1, 1, 1, 1] * 8
    assert repeats_between_breaks(sizes(deltas=1, powers=15)) == [0] + [1] * 14


def test_a_wide_table_turns_and_a_wider_one_splits_between_spanners():
    narrow, wide, wider = (fit(sizes(groups=list(map(str, range(count)))), PAGES["a4"]) for count in (3, 8, 20))
    assert [(each.turned, len(each.panels) > 1) for each in (narrow, wide, wider)] == [(0, 0), (1, 0), (0, 1)]
    assert all((len(panel.widths) - 2) % 3 == 0 for panel in wider.panels)


@given(
    st.lists(st.text("Wi 検", max_size=90), min_size=1, max_size=25),
    st.integers(0, 8),
    st.integers(1, 14),
    st.sampled_from(list(PAGES.values())),
)
def test_every_column_is_placed_once_within_the_measure(labels, stub, rows, page):
    columns = tuple(Column(label, (label[:20],)) for label in labels)
    row = tuple(Cell(f"{index}" + "0" * (len(label) % 40)) for index, label in enumerate(labels))
    stub = min(stub, len(labels) - 1)
    fitted = fit(Table("t", "", "", columns, (row,) * rows, stub), page)
    assert fitted.width <= page.measure(fitted.turned) + 1e-6
    assert [cell for panel in fitted.panels for cell in panel.table.rows[0][stub:]] == list(row[stub:])
    for panel in fitted.panels:
        assert panel.table.rows[0][:stub] == row[:stub]
        assert all(width > digits for width, digits in zip(panel.widths, panel.digits, strict=True))
