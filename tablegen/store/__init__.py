"""A build's JSON: writing it, reading it back from whatever carries it, and its fingerprint."""
