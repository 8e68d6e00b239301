"""A mistake in what a user wrote, on its way to a place in a file."""

Path = tuple[str | int, ...]
"""The keys and list positions that lead to an item."""


class Mistake(Exception):
    """A message, and the path of what it is about. ``also`` is that of a second item that it contradicts."""

    def __init__(self, message: str, path: Path = (), also: Path | None = None) -> None:
        super().__init__(message)
        self.message, self.path, self.also = message, path, also

    def under(self, *path: str | int) -> "Mistake":
        return Mistake(self.message, (*path, *self.path), self.also and (*path, *self.also))
