"""From what users write to validated requests and specs."""
