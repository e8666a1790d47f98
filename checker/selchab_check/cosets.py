"""A run of the Mordell-Weil sieve, as under `sieve` in docs/certificates/jacobian.md."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import chain, product
from math import gcd
from operator import add, mod, mul
from typing import Any

from .claims import Claim
from .constraints import Open, TwoCovers
from .divisors import read_divisor, reduction
from .errors import require
from .f2 import combine, from_bits
from .kinds.descent import Descent
from .kinds.finite_index import FiniteIndex
from .residue_group import Embedding
from .table import Table

Coset = Sequence[int]


class Run:
    """Each unknown P has i(P) in γ + N·J(Q), for a γ with the coefficients of one of `cosets`."""

    def __init__(self, claim: Claim) -> None:
        self.model, self.index = claim.model, claim.premise(FiniteIndex)
        require(self.model.genus >= 2, "the sieve needs a genus of at least 2")
        self._open, descent, base = Open(claim), claim.optional(Descent), claim.witness["base"]
        self.base = None if base.nullable() is None else read_divisor(self.model, base, parity=1)
        self._classes = None
        if descent and self.base:
            divisors = [self.base, *self.index.generators]
            self._classes = [descent.cover_of_divisor(divisor.a) for divisor in divisors]
        is_open = cache(lambda cover: bool(self._open.disks(cover)))

        self.modulus, self._primes = 1, set[int]()
        self.cosets: list[Coset] = [[0] * len(self.index.orders)]
        for step in claim.witness["steps"]:
            n, factor = self.modulus, step["factor"].integer(1)
            require(factor == 1 or factor in self.index.primes, f"{factor} may divide the index")
            self.modulus, self._primes = n * factor, self._primes | {factor} - {1}
            digits = [
                range(0, gcd(order, n * factor), gcd(order, n)) for order in self.index.orders
            ]
            tests = [self._test(q.prime()) for q in step["primes"]]
            # Once N is even, a lift has the two-cover of its coset.
            if n % 2 and self.has_covers and claim.premises(TwoCovers):
                tests.insert(0, lambda coset: is_open(self.cover(coset)))
            lifts: Iterable[Coset] = (
                tuple(map(add, c, d)) for c in self.cosets for d in product(*digits)
            )
            for test in tests:
                lifts = filter(test, lifts)
            self.cosets = list(lifts)

    @property
    def has_covers(self) -> bool:
        """Whether a coset determines a two-cover."""
        return self._classes is not None and self.modulus % 2 == 0

    def cover(self, coset: Coset) -> int:
        """The two-cover of a coset."""
        return combine(self._classes or [], from_bits(n % 2 for n in (1, *coset)))

    def _test(self, q: int) -> Callable[[Coset], bool]:
        """Whether a coset meets the image of the points of C(F_q) that have an open residue."""
        embedding = _embedding(reduction(self.model, q), self.base)
        parts = [_primary_part(embedding, self.index, prime) for prime in self._primes]
        rows = [row for part in parts for row in part.table.rows]
        moduli = [gcd(n, self.modulus) for part in parts for n in part.table.invariants]
        allowed = set()
        for x in self._open.residues.get(q, [None, *range(q)]):
            for side in range(len(embedding.multiples(0, x))):
                vectors = [part.vectors(x)[side] for part in parts]
                if None not in vectors:
                    allowed.add(tuple(map(mod, chain(*vectors), moduli)))
        forms = list(zip(rows, moduli, strict=True))
        return lambda coset: tuple([sum(map(mul, row, coset)) % n for row, n in forms]) in allowed


class _PrimaryPart:
    """The images of Γ and of C(F_q) in one primary part of J(F_q)."""

    def __init__(self, embedding: Embedding, index: FiniteIndex, prime: int) -> None:
        group, n = embedding.group, embedding.group.exact.cofactor(prime)
        self.table = t = Table(group, [group.times(n, group.image(p)) for p in index.generators])
        self.vectors: Callable[[int | None], list[Any]] = cache(
            lambda x: [t[e] if e in t.elements else None for e in embedding.multiples(n, x)]
        )
        """The coordinates of the two points above a residue, or None outside the image of Γ."""


_embedding, _primary_part = cache(Embedding), cache(_PrimaryPart)
