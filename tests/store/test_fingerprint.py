"""What is not written changes nothing, and a form counts as its input: in the fingerprint, and in a diff."""

import pytest

import tablegen

T_TEST = "two-sample-t, grid: {delta: [0.5, 1], dropout: 0.1, %s}"
SAME = [
    (T_TEST % "power: [0.8, 0.9]", T_TEST % "beta: [0.1, 0.2]"),
    (T_TEST % "n: [20, 30]", T_TEST % "total: [60, 40]"),
    (T_TEST % "n: 27", T_TEST % "enrolled_n: 30"),
    (T_TEST % "power: 0.8", T_TEST % "power: 0.8, block: 1, screen_failure: 0, control_dropout: 0.1, solve: n"),
    ("paired-t, grid: {delta: 1, power: 0.8}", "paired-t, grid: {delta: 1, power: 0.8, screen_failure: 0}"),
    (
        "binomial, grid: {p0: 0.2, p1: 0.5, power: 0.8}",
        "binomial, grid: {p0: 0.2, p1: 0.5, power: 0.8, sawtooth: first}",
    ),
    ("ci-mean-t, grid: {width: [1, 2], alpha: 0.05}", "ci-mean-t, grid: {half_width: [0.5, 1], confidence: 0.95}"),
    ("anova, grid: {groups: 3, f: 0.5, n: 9}", "anova, grid: {groups: 3, eta2: 0.2, total: 27}"),
    ("equivalence, grid: {delta: 0, lower: -1, upper: 1, n: 9}", "equivalence, grid: {delta: 0, margin: 1, total: 18}"),
    (
        "two-proportions, grid: {p2: 0.4, p1: [0.3, 0.6], n: 9}",
        "two-proportions, grid: {p2: 0.4, risk_ratio: [1.5, 0.75], n: 9}",
    ),
    (
        "two-proportions, grid: {p2: 0.4, n: 90, power: 0.8}",
        "two-proportions, grid: {p2: 0.4, n: 90, power: 0.8, solve: odds_ratio}",
    ),
    (
        T_TEST % "power: [0.8, 0.9]" + ", chosen: {delta: 1, power: 0.9}",
        T_TEST % "beta: [0.1, 0.2]" + ", chosen: {delta: 1, beta: 0.1}",
    ),
]
DIFFERENT = [
    (T_TEST % "total: 127", T_TEST % "total: 128"),
    (T_TEST % "total: [127, 128]", T_TEST % "total: [128, 129]"),
    (T_TEST % "n: 64", T_TEST % "total: 127"),
    (T_TEST % "enrolled_n: 30", T_TEST % "enrolled_n: 31"),
    (T_TEST % "power: 0.8", T_TEST % "power: 0.8, block: 4"),
    (T_TEST % "power: 0.8", T_TEST % "power: 0.8, screen_failure: 0.2"),
    (T_TEST % "power: 0.8", T_TEST % "power: 0.8, control_dropout: 0.2"),
    (T_TEST % "power: 0.8", T_TEST % "power: 0.8, solve: total"),
    (T_TEST % "power: 0.8", T_TEST % "power: 0.8, n: 30, solve: sd"),
    ("anova, grid: {groups: 3, f: 0.5, n: 9}", "anova, grid: {groups: 3, f: 0.5, total: 28}"),
    (
        "two-proportions, grid: {p2: 0.4, risk_ratio: [0.5, 2], power: 0.8}",
        "two-proportions, grid: {p2: 0.3, risk_ratio: [0.5, 2], power: 0.8}",
    ),
    (
        "equivalence, grid: {delta: 0, n: 30, power: 0.8, solve: margin}",
        "equivalence, grid: {delta: 0, n: 40, power: 0.8, solve: margin}",
    ),
]


@pytest.fixture
def diffs(config, tmp_path):
    """Both ways, between two stored builds."""

    def compare(*tables):
        configs = [config(f"tables: [{{id: t, design: {table}}}]", f"{i}.yaml") for i, table in enumerate(tables)]
        builds = [tablegen.build(path, tmp_path, [])[0] for path in configs]
        assert all(tablegen.verify(build) for build in builds)
        return [tablegen.diff(*builds), tablegen.diff(*reversed(builds))]

    return compare


@pytest.mark.parametrize(("one", "other"), SAME)
def test_the_same_study_stated_in_another_way(diffs, one, other):
    for found in diffs(one, other):
        data = found.to_dict()
        assert (found.differs, data["old"]["fingerprint"]) == (False, data["new"]["fingerprint"])


@pytest.mark.parametrize(("one", "other"), DIFFERENT)
def test_another_study_is_a_change_of_inputs_and_not_of_the_software(diffs, one, other):
    for found in diffs(one, other):
        data = found.to_dict()
        assert found.differs and "software" not in data["kinds"]
        assert data["old"]["fingerprint"] != data["new"]["fingerprint"]
        assert "Table t" in str(found)
