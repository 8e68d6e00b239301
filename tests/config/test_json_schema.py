import jsonschema
import pytest
from ruamel.yaml import YAML

from tablegen.config.json_schema import json_schema
from tablegen.model import shipped

VALIDATOR = jsonschema.Draft202012Validator(json_schema())


def test_the_shipped_configs_satisfy_the_schema():
    VALIDATOR.check_schema(VALIDATOR.schema)
    files = list(shipped("configs").glob("*.yaml"))
    assert len(files) >= 7
    for file in files:
        VALIDATOR.validate(YAML(typ="safe").load(file))


@pytest.mark.parametrize(
    "table",
    [
        {"design": "dunett"},
        {"design": "dunnett", "colums": ["k"]},
        {"design": "dunnett", "grid": {"p0": 0.5}},
        {"design": "dunnett", "grid": {"power": [0.8, 90]}},
        {"design": "dunnett", "grid": {"procedure": "stepdown"}},
    ],
)
def test_the_schema_finds_mistakes(table):
    assert not VALIDATOR.is_valid({"tables": [table]})
