"""Inputs that are valid but may well mean something else. They are computed as written, and a warning says how."""

import logging
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from tablegen.config.mistakes import Mistake
from tablegen.config.values import is_list, normal, read_axis
from tablegen.core import names
from tablegen.core.quantity import Kind, Quantity
from tablegen.core.request import Request
from tablegen.core.result import Result
from tablegen.core.rounding import breaks_ratio, passed_limit


def warn(message: str, place: str = "") -> None:
    logging.getLogger("tablegen").warning("%swarning: %s", f"{place}: " if place else "", message)


def on_inputs(request: Request, raw: Mapping[str, Any]) -> Iterator[Mistake]:
    """``raw`` is what the request was read from."""
    for key, value in raw.items():
        quantity = request.design.inputs.get(normal(str(key)))
        if quantity and quantity.kind is Kind.RATIO:
            items = dict.fromkeys(value) if is_list(value) else [value]
            messages = (message for item in items for message in _on_ratio(request, quantity, item))
            if message := next(messages, None):
                yield Mistake(f"{quantity.name}: {message}", (key,))
    for name, quantity in request.design.inputs.items():
        rule = quantity.must_state
        if rule and rule.beside in (*request.stated, request.solved) and name not in request.stated:
            yield Mistake(rule.message, (str(rule.beside),))


def _on_ratio(request: Request, quantity: Quantity, item: Any) -> Iterator[str]:
    terms = normal(item).count(":") + 1 if isinstance(item, str) else 1
    for value in read_axis(quantity, item, []):
        if terms == 1 and isinstance(value, float) and value != 1:
            yield (
                f"{value:g} is read as {value:g} controls for each treated subject, that is treatment:control = "
                f"1:{value:g}. Write 1:{value:g} or {value:g}:1 to say which you mean."
            )
        if terms > 2 and quantity.arms and set(request.written[quantity.arms]) != {terms - 1}:
            yield (
                f"{item} has {terms} terms, which means {quantity.arms} = {terms - 1} and a control. The stated "
                f"{quantity.arms} holds, with a control {value:g} times the size of each arm."
            )


def on_result(result: Result) -> Iterator[str]:
    if names.MULTIPLE_OF not in result.request.written:
        return
    instead = "To enrol whole randomisation blocks in the exact ratio, write block in its place."
    if breaks_ratio(result).any():
        yield f"multiple_of rounds each group on its own, and here that changes the allocation ratio. {instead}"
    if limit := passed_limit(result.take(np.flatnonzero(result.numbers(names.MULTIPLE_OF) > 1))):
        yield f"multiple_of rounds each group up, and here the study enrols more than {limit}. {instead}"
