"""What a header or a word means: its own name, the labels of the catalogues, and other common spellings."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from tablegen import designs
from tablegen.config.values import normal
from tablegen.designs.record import Design, Parameter
from tablegen.designs.vocabulary import columns, parameters
from tablegen.text.catalogue import LANGUAGES, catalogue

REMARK = "note"
"""The meaning of a column that is not read."""
LABELS = ("design", "group", "solved", REMARK)
"""Columns that are neither a parameter nor a result."""

_SPELLINGS = {
    "alpha": ("significance", "sig.level", "level", "type I error", "危険率"),
    "delta": ("d", "Cohen's d", "difference", "δ0", "∆", "差"),
    "df": ("nu", "φ", "degrees of freedom", "自由度"),
    "n": ("n1", "n per group", "n/group", "per group", "n per arm", "group size", "例数", "症例数", "標本サイズ"),
    "power": ("1-beta", "target power"),
    "sd": ("sigma",),
    "sides": ("tails", "sided"),
    "total": ("N total", "total N", "total sample size", "合計", "総数", "総例数"),
    REMARK: ("notes", "comment", "comments", "remark", "remarks", "source", "page", "id", "no", "#", "row", "case",
             "index", "Unnamed: 0", "status", "備考", "出典", "番号"),
}  # fmt: skip
_WORDS = {"片側": "1", "両側": "2", "1sided": "1", "2sided": "2", "onetailed": "1", "twotailed": "2", "√k": "sqrt-k"}
_GLOSS = re.compile(r"([^(\[]+)[(\[]([^(\[]*)[)\]]")
_CHANGES_MEANING = re.compile("side|tail|half|側|半")


def key(text: str) -> str:
    return re.sub(r"[\s_.:*†‡%'’ー—―-]|\(\s*%\s*\)|\[%\]|(?<=.)#|^#(?=.)", "", normal(text))


def _labels(design: str, entry: str) -> Iterator[str]:
    for text in map(catalogue, LANGUAGES):
        yield from (text.plain(name) for name in (f"design.{design}.{entry}", entry) if name in text)


@cache
def _names(design: str) -> dict[str, str]:
    """A column's name by the key of each of its spellings. Of two with one label, the first has it."""
    record = designs.find(design)
    names = ["design", "group", *columns(record)]
    found = {key(name): name for name in names}
    for name in names:
        words, symbols = list(_labels(design, f"name.{name}")), list(_labels(design, f"symbol.{name}"))
        spellings = [*words, *symbols, *(word + symbol for word in words for symbol in symbols)]
        for spelling in (*spellings, *_SPELLINGS.get(name, ())):
            found.setdefault(key(spelling), name)
    if isinstance(record, Design) and record.effect and "f" not in names:  # beside Cohen's f, it could be either
        found |= dict.fromkeys(("effectsize", "effect", "効果量"), record.effect.name)
    return found | {"status": REMARK}


@lru_cache(maxsize=4096)
def meaning(header: str, design: str) -> str | None:
    """The column that a header names. A gloss in brackets may repeat the name, or give a unit."""
    names = _names(design)
    if key(header) in names or not (glossed := _GLOSS.fullmatch(header)):
        return names.get(key(header))
    outer, inner = names.get(key(glossed[1])), names.get(key(glossed[2]))
    if outer and inner and outer != inner:
        return "total" if {outer, inner} == {"n", "total"} and key(glossed[2]) != "n" else _said(glossed[2], outer)
    return None if _CHANGES_MEANING.search(normal(glossed[2])) else outer or inner


def label(header: str) -> str | None:
    """The meaning of a header that is the same for all designs: one of ``LABELS``."""
    name = meaning(header, _any_design())
    return name if name in LABELS else None


@cache
def _any_design() -> str:
    return designs.names()[0]


def _said(gloss: str, outer: str) -> str | None:
    """``total (N)`` is the total and ``sample size (N)`` is in doubt; a unit such as (d) may look like a name."""
    return outer if gloss.strip() != "N" or outer == "total" else None


@cache
def _all_keys() -> frozenset[str]:
    return frozenset(name for design in designs.names() for name in _names(design))


@lru_cache(maxsize=4096)
def is_name(text: str) -> bool:
    """Whether some design has a column that this may head."""
    if len(text) > 80:
        return False
    glossed = _GLOSS.fullmatch(text)
    parts = (text, *(glossed.groups() if glossed else ()), *text.split("\\")[:1])
    return any(key(part) in _all_keys() for part in parts)


@cache
def words(design: str, name: str) -> dict[str, str]:
    """The values of a category by the key of each of their spellings, such as "one-sided"."""
    parameter: Parameter = parameters(designs.find(design))[name]
    values = ("1", "2") if name == "sides" else parameter.words
    found = {key(label): value for value in values for label in _labels(design, f"value.{name}.{value}")}
    found |= {spelling: value for spelling, value in _WORDS.items() if value in values}
    return found | {key(value): value for value in parameter.words}
