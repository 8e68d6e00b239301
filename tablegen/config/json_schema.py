"""The JSON Schema of a config: its keys, and for each design the parameters of its grid."""

import math
from typing import Any

from tablegen import designs
from tablegen.config.keys import Config
from tablegen.config.values import allowed
from tablegen.designs.record import Parameter
from tablegen.designs.vocabulary import parameters

Schema = dict[str, Any]
_TYPED_NUMBER = {"type": "string", "pattern": r"^([-+]?[\d.]+([eE][-+]?\d+)?( ?%|/[\d.]+|(:[\d.]+)+)?|\.?inf|∞)$"}
_RANGE = {
    "type": "object",
    "properties": {key: {"anyOf": [{"type": "number"}, _TYPED_NUMBER]} for key in ("from", "to", "step")},
    "additionalProperties": False,
}


def json_schema() -> Schema:
    schema = Config.model_json_schema()
    sections = schema["$defs"]
    for section in (schema, *sections.values()):
        for key in section["properties"].values():
            _as_people_write(key)
    for name in designs.names():
        axes = {key: _axis(parameter) for key, parameter in parameters(designs.find(name)).items()}
        sections[name] = {"properties": axes, "additionalProperties": False}
    for section in (sections["Table"], sections["Figure"]):
        section["properties"]["design"] = {"enum": designs.names()}
        section["allOf"] = [_grid_of(name) for name in designs.names()]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema, "title": "tablegen config"}


def _as_people_write(key: Schema) -> None:
    """An editor sees ``version: 1.0`` as a number, and a single name may stand for a list of one."""
    del key["default"]
    for kind in list(key["anyOf"]):
        if kind == {"type": "string"}:
            kind["type"] = ["string", "number"]
        elif kind.get("type") == "array" and kind["items"].get("type") == "string":
            key["anyOf"].append(kind["items"])


def _grid_of(design: str) -> Schema:
    """A comparison's grid may hold the parameters of its other designs, so only a plain table's is checked."""
    plain = {"properties": {"design": {"const": design}}, "required": ["design"], "not": {"required": ["compare"]}}
    return {"if": plain, "then": {"properties": {"grid": {"$ref": f"#/$defs/{design}"}}}}


def _axis(parameter: Parameter) -> Schema:
    value = _value(parameter)
    numeric = parameter.kind in ("number", "whole", "share", "ratio")
    forms = [value, {"type": "array", "items": value, "minItems": 1}, *([_RANGE] if numeric else []), {"type": "null"}]
    return {"description": allowed(parameter), "anyOf": forms}


def _value(parameter: Parameter) -> Schema:
    limits, number = parameter.range, dict[str, Any](type="integer" if parameter.kind == "whole" else "number")
    if math.isfinite(limits.low):
        number["minimum" if limits.ends[0] == "[" else "exclusiveMinimum"] = limits.low
    if math.isfinite(limits.high):
        number["maximum" if limits.ends[1] == "]" else "exclusiveMaximum"] = limits.high
    row = {"type": "array", "items": {"anyOf": [number, _TYPED_NUMBER]}}
    own: dict[str, list[Schema]] = {
        "word": [],
        "flag": [{"type": "boolean"}],
        "list": [row],
        "matrix": [{"type": "array", "items": row}],
    }
    words = [{"enum": list(parameter.words)}] if parameter.words else []
    return {"anyOf": [*words, *own.get(parameter.kind, [number, _TYPED_NUMBER])]}
