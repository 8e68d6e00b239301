"""From a request to its result: cells, in chunks, through the solver that their method names."""

from tablegen.engine.runner import Runner
from tablegen.engine.threads import Threads

__all__ = ["Runner", "Threads"]
