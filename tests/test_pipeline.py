"""A build never overwrites an input, or another of its outputs."""

import pytest

import tablegen

TABLE = "design: two-sample-t, grid: {delta: 1, power: 0.8}"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (f"id: b-main, {TABLE}", f"id: main, {TABLE}"),
        (f"id: B-Main, {TABLE}", f"id: main, {TABLE}"),
        (f"id: book, {TABLE}", f"id: main, printed: a-book.csv, {TABLE}"),
    ],
)
def test_configs_that_would_overwrite_each_others_files_are_refused(run, tmp_path, first, second):
    (tmp_path / "a.yaml").write_text(f"tables:\n- {{{first}}}")
    (tmp_path / "a-b.yaml").write_text(f"tables:\n- {{{second}}}")
    (tmp_path / "a-book.csv").write_text("delta,power,n\n1,0.8,17\n")
    before = contents(tmp_path)
    refused = run("build", "a.yaml", "a-b.yaml", "--format", "csv", "-o", ".")
    assert (refused.exit_code, "would be overwritten" in refused.output) == (2, True)
    assert contents(tmp_path) == before


def test_the_config_that_is_extended_is_not_overwritten(tmp_path):
    (tmp_path / "plan.json").write_text('{"tables": [{"design": "two-sample-t", "grid": {"delta": 1, "n": 9}}]}')
    (tmp_path / "plan.yaml").write_text("extends: plan.json\ntitle: Again")
    before = contents(tmp_path)
    with pytest.raises(tablegen.InputError, match="is an input of"):
        tablegen.build(tmp_path / "plan.yaml", tmp_path, "md")
    assert contents(tmp_path) == before


@pytest.mark.parametrize("command", [("build", "a.yaml", "--format", "csv"), ("diff", "a.yaml", "a.yaml")])
def test_a_loop_of_links_gets_a_message(run, tmp_path, command):
    (tmp_path / "a.yaml").write_text(f"tables:\n- {{{TABLE}}}")
    (tmp_path / "loop").symlink_to("loop")
    assert "form a loop" in run(*command, "-o", "loop").output
