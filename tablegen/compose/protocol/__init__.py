"""The parts of a document that are about the chosen scenario."""
