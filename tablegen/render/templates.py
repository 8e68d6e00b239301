"""Our own templates, which are trusted and private. The author's run in ``theme``."""

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from tablegen.model import Text, shipped
from tablegen.render import fonts, layout
from tablegen.render.place import contents

_RUNNING_HEAD = 25.0
"""The room for each half of the running head, in ems."""


def environment() -> Environment:
    loader = FileSystemLoader(shipped("templates"))
    templates = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    templates.filters.update(one_line=layout.one_line, running_head=running_head, ems=fonts.width)
    templates.globals.update(layout=layout, contents=contents)
    return templates


def running_head(text: Text) -> str:
    first, *rest = fonts.wrapped(layout.one_line(text), _RUNNING_HEAD) or [()]
    return layout.one_line(first).rstrip() + ("…" if rest else "")
