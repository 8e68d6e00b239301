"""From results to a document of typed blocks. Nothing here runs the engine."""
