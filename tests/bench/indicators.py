"""How good a front is. Points are rows of minimised scores."""

from dataclasses import dataclass

import moocore
import numpy as np
from scipy.spatial import KDTree


@dataclass(frozen=True)
class Yardstick:
    """The best front known: its corners, and its hypervolume once they are scaled to 0 and 1."""

    ideal: np.ndarray
    nadir: np.ndarray
    hypervolume: float

    @classmethod
    def of(cls, front):
        ideal, nadir = front.min(axis=0), front.max(axis=0)
        return cls(ideal, nadir, cls(ideal, nadir, 1.0).share(front))

    def scaled(self, points):
        return (points - self.ideal) / np.where(self.nadir > self.ideal, self.nadir - self.ideal, 1)

    def share(self, points):
        return moocore.hypervolume(self.scaled(points), ref=1.1) / self.hypervolume if len(points) else 0.0


def spread(points, best):
    """Generalised spread of scaled points: 0 if they are evenly spaced and reach the ends of the `best` front."""
    if len(points) < 2:
        return 1.0
    tree = KDTree(points)
    gaps = tree.query(points, k=2)[0][:, 1]
    short_of_ends = tree.query(best[best.argmax(axis=0)])[0].sum()
    return (short_of_ends + abs(gaps - gaps.mean()).sum()) / (short_of_ends + gaps.sum())
