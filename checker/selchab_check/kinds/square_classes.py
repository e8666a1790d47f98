"""The quadratic characters map K(S, 2) isomorphically to F_2^n, and `basis` names a basis of it.

K(S, 2) is the group of the square classes of K with even valuation outside S.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, count

from ..claims import Claim
from ..cost import afford_class_group
from ..errors import GaveUp, require
from ..f2 import Span, combine, from_bits
from ..fields import Character, Completion, Completions, NumberField, is_irreducible, number_field
from ..pari import Gen, pari
from ..relations import from_relations


@dataclass(frozen=True, eq=False)
class SquareClasses:
    """A basis of K(S, 2), where S lies above `primes`."""

    field: NumberField
    primes: list[int]
    characters: list[Character]
    _values: Span
    _generators: list[Gen]
    _choices: list[int]
    """For each element of the basis, the generators whose product it is. They are far shorter."""

    @property
    def dimension(self) -> int:
        """That of K(S, 2)."""
        return len(self._choices)

    @cached_property
    def basis(self) -> list[Gen]:
        """The elements."""
        return [self.field.product(self._generators, choice) for choice in self._choices]

    def local_classes(self, completion: Completion) -> list[int]:
        """Their square classes at a place."""
        classes = [completion.square_class(element) for element in self._generators]
        return [combine(classes, choice) for choice in self._choices]

    def coordinates(self, element: Gen) -> int:
        """The vector of an element. The caller must know that it lies in K(S, 2)."""
        return self._values.solve(from_bits(chi(element) for chi in self.characters)) or 0


class ProductOfClasses:
    """The product of some groups K(S, 2), with their bases end to end.

    An element has its components in the order of `groups`, or in the `order` of these indices.
    """

    def __init__(self, groups: list[SquareClasses], order: Sequence[int] = ()) -> None:
        *starts, self.dimension = accumulate((group.dimension for group in groups), initial=0)
        self._groups = [(groups[i], starts[i]) for i in order or range(len(groups))]
        self.fields = [group.field for group, _ in self._groups]
        self._images: dict[int | None, list[int]] = {}

    def coordinates(self, element: Sequence[Gen]) -> int:
        """The vector of an element. The caller must know that it lies in the group."""
        parts = zip(self._groups, element, strict=True)
        return sum(group.coordinates(a) << start for (group, start), a in parts)

    def element(self, vector: int) -> tuple[Gen, ...]:
        """The product of the basis elements in a vector."""
        return tuple(g.field.product(g.basis, vector >> start) for g, start in self._groups)

    def restrict(self, vector: int, place: int | None) -> int:
        """The square class of a vector at a place."""
        if place not in self._images:
            local, images = Completions(self.fields, place), [0] * self.dimension
            for (i, completion), offset in zip(local.components, local.offsets, strict=True):
                group, start = self._groups[i]
                for j, image in enumerate(group.local_classes(completion), start):
                    images[j] |= image << offset
            self._images[place] = images
        return combine(self._images[place], vector)


def verify(claim: Claim) -> SquareClasses:
    """Computes a basis of K(S, 2), and changes it to the one that the statement names."""
    data = claim.statement
    polynomial, grh = data["field"].integer_polynomial(), data["grh"].boolean()
    require(is_irreducible(polynomial), "the polynomial of the field is not irreducible")
    field, primes = number_field(polynomial), sorted({p.prime() for p in data["primes"]})
    characters = [
        Character(field, p.prime(), r.integer())
        for p, r in (c.items(2) for c in data["characters"])
    ]
    require(not any(chi.p in primes for chi in characters), "a character is at a prime of S")
    n = len(characters)
    named = [vector.vector(n) for vector in data["basis"].items(n)]
    require(Span(named).dimension == n, "the vectors of the basis are dependent")

    if (relations := claim.witness.get("relations")) is None:
        generators = _from_class_group(field, primes, grh)
    else:
        require(grh, "relations assume GRH")
        generators = from_relations(field, primes, characters, relations)
    values = Span(from_bits(chi(element) for chi in characters) for element in generators)
    require(len(generators) == n, f"K(S, 2) has the dimension {len(generators)}, and not {n}")
    require(values.dimension == n, "the characters are dependent on K(S, 2)")
    choices = [values.solve(vector) or 0 for vector in named]
    return SquareClasses(field, primes, characters, Span(named), generators, choices)


def _from_class_group(field: NumberField, primes: list[int], grh: bool) -> list[Gen]:
    """Elements of K(S, 2), which span it if they are independent.

    Let T hold S and generate Cl/2Cl. Then K(T, 2) is the group of the T-units modulo squares, and
    has the dimension r1 + r2 + |T|. K(S, 2) is the part of it with even valuations outside S.
    """
    afford_class_group(field.modulus, primes, not grh)
    bnf = pari.bnfinit(field.modulus, 1)
    if not grh and pari.bnfcertify(bnf, 1) != 1:
        raise GaveUp("PARI could not certify the class group")
    field.keep_maximal_order(bnf[6])
    even = [i for i, order in enumerate(bnf.bnf_get_cyc()) if order % 2 == 0]

    def ideal_class(ideal: Gen) -> int:
        exponents = pari.bnfisprincipal(bnf, ideal, 0) if even else []
        return from_bits(exponents[i] % 2 for i in even)

    s = [ideal for p in primes for ideal in pari.idealprimedec(bnf, p)]
    classes, extra, small = Span(map(ideal_class, s)), [], filter(pari.isprime, count(2))
    while classes.dimension < len(even):
        extra += [q for q in pari.idealprimedec(bnf, next(small)) if classes.add(ideal_class(q))]

    units = []
    for factors, exponents in pari.bnfunits(bnf, s + extra)[0]:
        odd = [a for a, k in zip(factors, exponents, strict=True) if k % 2]
        units.append(field.product([pari.nfbasistoalg(bnf, a) for a in odd]))
    if len(units) != sum(bnf.nf_get_sign()) + len(s) + len(extra):
        raise GaveUp("PARI gave the wrong number of units")
    valuations = Span(from_bits(pari.nfeltval(bnf, u, q) % 2 for q in extra) for u in units)
    return [field.product(units, choice) for choice in valuations.relations]
