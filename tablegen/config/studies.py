"""Which of the author's words belong to which planned scenario."""

from dataclasses import replace

from tablegen.config.keys import Config, StudyKeys

OF_ONE_OUTCOME = ("outcome", "unit", "rationale", "source")


def is_primary(config: Config, table: str) -> bool:
    """The config's own outcome is that of its first chosen table."""
    return next((each.id for each in config.tables if each.chosen is not None), table) == table


def study_keys(config: Config, table: str) -> StudyKeys:
    """A table's own keys over the config's. What describes the primary outcome is not true of a later one."""
    shared = config.study if is_primary(config, table) else replace(config.study, **dict.fromkeys(OF_ONE_OUTCOME))
    own = next((each.study for each in config.tables if each.id == table and each.study), StudyKeys())
    return replace(shared, **own.as_data())
