"""Tables that help to choose or to read a design."""
