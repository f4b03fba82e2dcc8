"""Relations on a few numbered events, for writing axioms as the papers do."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Relation:
    rows: tuple[int, ...]  # Bit b of row a says that a is related to b.

    @staticmethod
    def where(size: int, holds: Callable[[int, int], bool]) -> "Relation":
        return Relation(tuple(sum(holds(a, b) << b for b in range(size)) for a in range(size)))

    @staticmethod
    def of(size: int, pairs: Iterable[tuple[int, int]]) -> "Relation":
        rows = [0] * size
        for a, b in pairs:
            rows[a] |= 1 << b
        return Relation(tuple(rows))

    def __or__(self, other: "Relation") -> "Relation":
        return Relation(tuple(a | b for a, b in zip(self.rows, other.rows)))

    def __and__(self, other: "Relation") -> "Relation":
        return Relation(tuple(a & b for a, b in zip(self.rows, other.rows)))

    def __sub__(self, other: "Relation") -> "Relation":
        return Relation(tuple(a & ~b for a, b in zip(self.rows, other.rows)))

    def __matmul__(self, other: "Relation") -> "Relation":
        """Composition, which the papers write with a semicolon."""
        rows = []
        for row in self.rows:
            result = 0
            while row:
                result |= other.rows[(row & -row).bit_length() - 1]
                row &= row - 1
            rows.append(result)
        return Relation(tuple(rows))

    def __bool__(self) -> bool:
        return any(self.rows)

    def inverse(self) -> "Relation":
        return Relation.where(len(self.rows), lambda a, b: bool(self.rows[b] >> a & 1))

    def optional(self) -> "Relation":
        return Relation(tuple(row | 1 << a for a, row in enumerate(self.rows)))

    def closure(self) -> "Relation":
        rows = list(self.rows)
        for via in range(len(rows)):
            rows = [row | rows[via] if row >> via & 1 else row for row in rows]
        return Relation(tuple(rows))

    def irreflexive(self) -> bool:
        return not any(row >> a & 1 for a, row in enumerate(self.rows))
