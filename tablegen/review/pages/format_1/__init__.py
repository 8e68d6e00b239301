"""The figures that a build of format 1 printed. It has no transcript, so they are worked out from its results.

This is the layout of that version, reduced to its figures. It does not use the composer, which may change.
"""
