"""Writes designs.md from the designs' records. Run: python -m docs.make_designs."""

from pathlib import Path

from tablegen import designs
from tablegen.compose import reference
from tablegen.designs import vocabulary
from tablegen.text import catalogue

HEAD = """\
# Designs

<!-- Written by docs/make_designs.py. -->

`tablegen designs NAME` prints the same entries. A build's methods section has each design's hypotheses and formulas.

## Shared parameters

Group 1 is the treatment and group 2 the control. Two-sided power counts both tails.

| Name | Meaning | Allowed |
|---|---|---|
{shared}

Where an effect is solved for and has an answer on each side, `direction` chooses. It is `upper` by default, except for
a hazard ratio and a one-sided variance ratio, which are sought below 1. With a `margin`, higher is better unless
`direction` is `lower`; a margin needs `sides: 1` and an `alpha` that is written out.
"""
SHARED = {
    vocabulary.ALPHA: "The level: family-wise with several arms, and one minus the confidence for an interval",
    vocabulary.SIDES: "One- or two-sided",
    vocabulary.DIRECTION: "The side of a one-sided test, by default the effect’s. A grid of both signs needs it",
    vocabulary.POWER: "The target of a test",
    vocabulary.WIDTH: "The target of an interval: its **full** width",
    vocabulary.N: "The size of group 1, of each treatment arm, or the number of pairs",
    vocabulary.RATIO: "n2 = ⌈ratio × n⌉. `a:b` is treatment to control, so `2:1` is 0.5",
    vocabulary.N2: "A fixed size for group 2, in place of `ratio`",
    vocabulary.K: "The treatment arms, **not counting the control**",
    vocabulary.DF: "Fixes the error degrees of freedom, as old tables do; `inf` is a known variance",
    vocabulary.DROPOUT: "The share expected to be lost; see [the number to enrol](protocols.md#the-number-to-enrol)",
    vocabulary.MULTIPLE_OF: "Enrolment is rounded up to this, for cages or blocks",
}


def entry(name):
    record, text = designs.find(name), catalogue()
    known = vocabulary.parameters(record)
    shared = [key for key, parameter in known.items() if parameter in SHARED]
    rows = [
        f"| `{key}` | {meaning} | {'; '.join(filter(None, about))} |"
        for key, meaning, *about in reference.parameter_rows(record)
        if key not in shared
    ]
    parts = [
        f"## `{name}`",
        f"**{text.plain(f'design.{name}.title')}.** {text.plain(f'design.{name}.use')} {reference.solving(record)}",
        "\n".join(["| Parameter | Meaning | Allowed |", "|---|---|---|", *rows]) if rows else "",
        f"Shared: {quoted(shared)}. Its own results: {quoted(output.name for output in record.outputs)}.",
        f"```sh\n{reference.example_command(record)}\n```",
    ]
    return "\n\n".join(filter(None, parts)).replace("\N{NO-BREAK SPACE}", " ") + "\n"


def quoted(names):
    return ", ".join(f"`{name}`" for name in names) or "none"


def page():
    rows = [
        f"| `{parameter.name}` | {meaning} | {'; '.join(filter(None, reference.accepts(parameter)))} |"
        for parameter, meaning in SHARED.items()
    ]
    return "\n".join([HEAD.format(shared="\n".join(rows)), *map(entry, designs.names())])


if __name__ == "__main__":
    Path(__file__).with_name("designs.md").write_text(page(), "utf-8")
