import re

import pytest

import tablegen
from tablegen import designs
from tablegen.designs import synonyms


def hint(design, **given):
    with pytest.raises(tablegen.InputError) as caught:
        tablegen.table(design, **given)
    return str(caught.value).partition("Allowed")[0].partition("'. ")[2]


@pytest.mark.parametrize(
    ("design", "written", "meant"),
    [
        ("ci-mean-t", "halfwidth", "half_width"),
        ("ci-mean-t", "power", "assurance"),
        ("two-sample-t", "d", "delta"),
        ("two-sample-t", "sig.level", "alpha"),
        ("two-sample-t", "ntotal", "total"),
        ("two-sample-t", "pwoer", "power"),
        ("two-proportions", "RR", "risk_ratio"),
        ("logrank", "hratio", "hazard_ratio"),
        ("anova", "k", "groups"),
        ("bioequivalence", "theta0", "gmr"),
    ],
)
def test_a_parameter_is_suggested_by_its_meaning(design, written, meant):
    assert hint(design, **{written: 1}) == f"Did you mean '{meant}'? "


@pytest.mark.parametrize(("written", "owner"), [("sd2", "welch-t"), ("eta2", "anova"), ("hr", "logrank")])
def test_a_parameter_of_another_design_names_that_design(written, owner):
    said = hint("two-sample-t", **{written: 1})
    assert owner in said
    assert "Did you mean" not in said


def test_no_design_offers_another_quantity_for_its_spelling():
    everything = {name for design in designs.names() for name in designs.find(design).parameters}
    by_meaning = {
        (theirs, each) for ours, words in synonyms.PARAMETERS.items() for theirs in words.split() for each in ours
    }
    for design in ("two-sample-t", "two-proportions", "ci-mean-t", "dunnett"):
        for name in everything - designs.find(design).parameters.keys():
            for meant in re.findall(r"Did you mean '(\w+)'", hint(design, **{name: 1})):
                assert (name.replace("_", ""), meant) in by_meaning


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("welch", "Did you mean 'welch-t'? "),
        ("twosamplemeans", "Did you mean 'two-sample-t'? "),
        ("log-rank", "Did you mean 'logrank'? "),
        ("dunnet", "Did you mean 'dunnett'? "),
        ("manova", "That design is not covered by tablegen. "),
        ("Kruskal-Wallis test", "That design is not covered by tablegen. "),
    ],
)
def test_a_design_is_suggested_by_its_meaning_or_said_to_be_lacking(written, said):
    assert hint(written) == said
