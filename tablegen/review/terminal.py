"""A report's blocks as plain text."""

from collections.abc import Iterable

from tablegen.model import Block, Heading, Items, Paragraph, Table, plain
from tablegen.render.text import table_text


def blocks_text(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_block, blocks)).replace("\N{NO-BREAK SPACE}", " ") + "\n"


def _block(block: Block) -> str:
    match block:
        case Table():
            return table_text(block).rstrip("\n")
        case Heading():
            return f"== {plain(block.text)} =="
        case Items():
            return "\n".join(f"- {plain(item)}" for item in block.items)
        case Paragraph():
            return plain(block.text)
    raise TypeError(block)
