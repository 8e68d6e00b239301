"""From a request to a table of results: cells, in chunks, through the search that their design needs."""

from tablegen.engine.runner import Runner
from tablegen.engine.threads import Threads

__all__ = ["Runner", "Threads"]
