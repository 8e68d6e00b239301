"""Contrasts that span at most a plane, as any among three groups do.

The test accepts inside a polygon whose sides all touch the circle of radius x. Its normal probability is a sum of
Owen's (1956) T function over the sides.
"""

from functools import partial

import numpy as np
from scipy.special import ndtr, owens_t

from tablegen.numerics import Floats
from tablegen.numerics.max_t import Maximum, in_blocks, studentised

_SHARPNESS = 3.0


class Polygon:
    def __init__(self, rows: Floats, sides: int) -> None:
        """``rows`` are the contrasts, of length 1."""
        self._basis = np.linalg.svd(rows)[2][:2]
        normals = rows @ self._basis.T
        normals = np.vstack([normals, -normals][:sides])
        self._angles = np.sort(np.arctan2(normals[:, 1], normals[:, 0]))
        gaps = np.diff(self._angles, append=self._angles[0] + 2 * np.pi)
        self._lengths = np.tan(np.minimum(gaps, np.pi) / 2)  # from where a side touches the unit circle to its end
        self._endless, self._opening = gaps >= np.pi, max(gaps.max() - np.pi, 0) / (2 * np.pi)

    def largest(self) -> Maximum:
        def multiplicity(x: Floats) -> Floats:
            return np.asarray(2 * owens_t(x[:, None], self._lengths).sum(axis=-1) / ndtr(-x))

        return Maximum(len(self._angles), multiplicity, _SHARPNESS)

    def outside(self, means: Floats, critical: Floats, df: Floats) -> Floats:
        """The chance that some contrast is significant. ``means`` has a column a group."""
        centre = (means[:, None, :] * self._basis).sum(axis=-1)
        kernel = partial(in_blocks, self._outside, numbers=len(self._angles))
        deciding = (centre[:, :1] * np.cos(self._angles) + centre[:, 1:] * np.sin(self._angles)).max(axis=1)
        return studentised(kernel, centre, deciding, critical, df, _SHARPNESS)

    def _outside(self, centre: Floats, x: Floats) -> Floats:
        """Each side makes two right triangles with the centre, which count as negative if that lies beyond it."""
        cos, sin, x = np.cos(self._angles), np.sin(self._angles), x[:, None]
        height = x - centre[:, :1] * cos - centre[:, 1:] * sin
        height[np.abs(height) < 1e-100] = 1e-100
        along = centre[:, 1:] * cos - centre[:, :1] * sin
        half = np.where(self._endless, np.inf, x * self._lengths)
        slopes = np.array([half - along, np.roll(half, 1, axis=1) + along]) / height
        triangles = np.arctan(slopes) / (2 * np.pi) - owens_t(height, slopes)
        return np.asarray(1 - self._opening - triangles.sum(axis=0).sum(axis=-1))
