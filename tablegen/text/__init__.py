"""Every sentence that reaches a document, in a catalogue per language."""

from tablegen.text.catalogue import LANGUAGES, Catalogue, catalogue

__all__ = ["LANGUAGES", "Catalogue", "catalogue"]
