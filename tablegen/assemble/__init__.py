"""From a spec to results, and from results to a document of typed blocks."""
