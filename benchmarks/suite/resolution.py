"""Graded meshes and step counts, in one form for all programs."""

from dataclasses import dataclass
from itertools import accumulate


@dataclass(frozen=True)
class Axis:
    """Blocks along one axis. Each has a share of the cells, and a ratio of its last cell's width to its first's."""

    edges: tuple[float, ...]
    shares: tuple[float, ...]
    gradings: tuple[float, ...]

    def counts(self, cells: int) -> list[int]:
        """About `cells` in all."""
        return [max(1, round(share * cells)) for share in self.shares]

    def nodes(self, cells: int) -> list[float]:
        nodes = [self.edges[0]]
        for start, end, n, grading in zip(self.edges, self.edges[1:], self.counts(cells), self.gradings):
            sums = list(accumulate(grading ** (i / max(1, n - 1)) for i in range(n)))
            nodes += [start + (end - start) * part / sums[-1] for part in sums]
        return nodes


@dataclass(frozen=True)
class Resolution:
    """The cells along x, those along y and any z, and the steps in each period."""

    x: int
    y: int
    steps: tuple[int, ...]

    def __str__(self) -> str:
        return f"{self.x} x {self.y} cells, {sum(self.steps)} steps"

    @property
    def counts(self) -> list[int]:
        """All of them in one list, the cells first."""
        return [self.x, self.y, *self.steps]

    @classmethod
    def of(cls, counts: list[int]) -> "Resolution":
        x, y, *steps = counts
        return cls(x, y, tuple(steps))

    def refined(self, index: int, factor: float) -> "Resolution":
        """With more of one of `counts`, by at least one."""
        counts = self.counts
        counts[index] = max(counts[index] + 1, round(counts[index] * factor))
        return self.of(counts)
