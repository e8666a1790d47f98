"""Subgroups of J(F_q), listed element by element: the *tables* of docs/certificates/jacobian.md."""

from collections.abc import Sequence
from operator import mul

from .errors import GaveUp
from .pari import pari
from .residue_group import Element, ResidueGroup

#: The largest group that is listed.
LARGEST = 1_000_000


def span(
    group: ResidueGroup, generators: Sequence[Element]
) -> tuple[dict[Element, list[int]], list[list[int]]]:
    """The coefficients of each element of a subgroup, and a basis of all relations."""
    listed, relations = {group.zero: [0] * len(generators)}, []
    for i, generator in enumerate(generators):
        earlier, multiple, n = list(listed.items()), generator, 1
        while multiple not in listed:
            if len(listed) + len(earlier) > LARGEST:
                raise GaveUp("a subgroup of J(F_q) is too large to list")
            for element, before in earlier:
                listed[group.add(element, multiple)] = [*before[:i], n, *before[i + 1 :]]
            multiple, n = group.add(multiple, generator), n + 1
        relations.append([n * (j == i) - c for j, c in enumerate(listed[multiple])])
    return listed, relations


class Table:
    """The group that some elements generate, as the product of the Z/n for n in `invariants`."""

    def __init__(self, group: ResidueGroup, generators: Sequence[Element]) -> None:
        self.group, size = group, len(generators)
        self.elements, relations = span(group, generators)
        lattice = pari.matrix(size, size, sum(relations, [])).mattranspose()
        left, _, diagonal = pari.matsnf(lattice, 1)
        #: From the largest down, without the ones.
        self.invariants = [int(diagonal[i, i]) for i in range(size) if diagonal[i, i] != 1]
        #: The coordinates of the generators, as columns.
        self.rows = [
            [int(left[i, j]) % n for j in range(size)] for i, n in enumerate(self.invariants)
        ]

    def __getitem__(self, element: Element) -> list[int]:
        """The coordinates of one of `elements`, to be read modulo the invariants."""
        return [sum(map(mul, row, self.elements[element])) for row in self.rows]
