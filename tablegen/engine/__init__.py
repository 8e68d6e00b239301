"""From a request to a table of results: cells, in chunks, through the search that their design needs."""

from tablegen.engine.running import Progress, Runner

__all__ = ["Progress", "Runner"]
