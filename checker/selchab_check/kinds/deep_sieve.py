"""An integral point that is none of the `centers` has log max(1, |X|) ≥ 2^`bits`.

If `bits` is null there is no such point. See docs/integral.md, "The deep sieve".
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, reduce
from typing import NamedTuple

from ..cantor import Divisor, degree
from ..claims import Claim
from ..curve import Model, Point
from ..data import Data
from ..divisors import divisor_of, read_divisor, reduction
from ..errors import require
from ..pari import Gen, pari
from ..residue_group import Element, Embedding
from ..table import span
from .basis import Basis
from .curve_heights import CurveHeights
from .height_pairing import HeightPairing, least_pivot


@dataclass(frozen=True)
class DeepSieve:
    """The centers, and the exponent b."""

    centers: list[Point]
    bits: int | None


class _Coset(NamedTuple):
    """The classes anchor + γ(vector + L). If it holds centers, the first is its anchor."""

    anchor: Divisor
    vector: Gen
    centers: list[Divisor]


def verify(claim: Claim) -> DeepSieve:
    """Repeats the steps, and bounds the heights on the lattice that is left."""
    model, index, pairing = claim.model, claim.premise(Basis).index, claim.premise(HeightPairing)
    constant, r, k = claim.premise(CurveHeights).constant, len(pairing.points), len(index.orders)
    require(pairing.points == index.free, "the heights are those of other points")
    points = [model.point(data) for data in claim.statement["centers"]]
    centers = [divisor_of(model, point) for point in points]
    base = centers[0] if centers else read_divisor(model, claim.witness["base"], parity=1)
    lattice, cosets = pari.matdiagonal([1] * k), [_Coset(base, pari.Col([0] * k), centers)]
    torsion_free = False
    for data in claim.witness["steps"]:
        step = _Step(model, index.generators, base, data)
        lattice, cosets = step.refine(lattice, cosets)
        torsion_free |= step.multiplier == 1

    require(all(coset.centers for coset in cosets), "a coset is left that holds no center")
    if claim.statement["bits"].nullable() is None:
        require(not cosets, "a coset is left")
        return DeepSieve(points, None)
    bits, form = claim.statement["bits"].integer(0, 10**5), pairing.quadratic_form(-1)
    require(torsion_free, "the lattice may hold torsion")
    require(least_pivot(form) > 0, "the heights are not precise enough")
    basis = pari.mathnf(pari.Mat([pari.Col(column[k - r :]) for column in map(list, lattice)]))
    form = basis.mattranspose() * form * basis
    change = pari.qflllgram(form / pari.content(form))
    require(len(change) == r and abs(pari.matdet(change)) == 1, "PARI's LLL gave no basis")
    heights = [max(abs(pari.numerator(x)), pari.denominator(x)) for x, _ in points if x is not None]
    sizes = 2 * max(map(abs, model.matrix)), max(heights, default=1)
    needed = 8 * 2**bits + constant.bit_length() + 8 * sum(int(n).bit_length() for n in sizes)
    least = least_pivot(change.mattranspose() * form * change)
    require(least >= needed, "the lattice is not deep enough")
    return DeepSieve(points, bits)


class _Step:
    """The map ψ, which is reduction modulo q and then multiplication by j."""

    def __init__(self, model: Model, generators: list[Divisor], base: Divisor, data: Data) -> None:
        prime, exponent, multiplier = data.items(3)
        self._group = group = reduction(model, prime.prime())
        self._model, self._base, self._exact = model, base, group.exact
        self._reduced, self._test = cache(self._exact.image), cache(self._test_from)
        e, self.multiplier = exponent.integer(1, group.q**3 * 4), multiplier.integer(1)
        require(e % self.multiplier == 0, "a multiplier does not divide its exponent")
        self._order = e // self.multiplier
        images = [group.times(self.multiplier, group.image(p)) for p in generators]

        @cache
        def multiple(i: int, n: int) -> Element:
            if n < 2:
                return images[i] if n else group.zero
            part = n & (n - 1) or n // 2
            return group.add(multiple(i, part), multiple(i, n - part))

        self._multiple = multiple
        killed = all(multiple(i, self._order) == group.zero for i in range(len(images)))
        require(killed, "an exponent does not kill the generators")
        self._curve = self._images_of_curve() if self.multiplier > 1 else None

    def refine(self, lattice: Gen, cosets: list[_Coset]) -> tuple[Gen, list[_Coset]]:
        """The kernel of ψ on the lattice, and its cosets that pass the test."""
        group, lifts = self._group, []
        elements, relations = span(group, [self._image(v) for v in lattice])
        for anchor, vector, centers in cosets:
            held: dict[Element, list[Divisor]] = {}
            for center in centers:
                held.setdefault(self._difference(self._reduced(center), anchor), []).append(center)
            shift, passes = self._image(vector), self._test(anchor)
            for element, coefficients in elements.items():
                if passes(element if centers else group.add(element, shift)):
                    if inside := held.get(element):
                        lifts.append(_Coset(inside[0], vector, inside))
                    else:
                        lifts.append(_Coset(anchor, vector + lattice * pari.Col(coefficients), []))
        return lattice * pari.Mat([pari.Col(relation) for relation in relations]), lifts

    def _image(self, vector: Gen) -> Element:
        terms = (self._multiple(i, int(n % self._order)) for i, n in enumerate(vector))
        return reduce(self._group.add, terms)

    def _difference(self, point: Divisor, anchor: Divisor) -> Element:
        """j·(point - anchor), for a point that is reduced modulo q already."""
        difference = self._exact.subtract(point, self._reduced(anchor))
        return self._group.times(self.multiplier, self._group.element(difference))

    def _is_finite(self, x: int | None) -> bool:
        """Whether an integral point may have this abscissa modulo q."""
        (a, b, c, e), q, (top, bottom) = (
            self._model.matrix,
            self._group.q,
            (1, 0) if x is None else (x, 1),
        )
        return bool((c * top + e * bottom) % q or not (a * top + b * bottom) % q)

    def _images_of_curve(self) -> set[Element]:
        """The j·(Q - D) of the points Q that an integral point may reduce to."""
        embedding, residues = Embedding(self._group, self._base), [None, *range(self._group.q)]
        finite = filter(self._is_finite, residues)
        return {image for x in finite for image in embedding.multiples(self.multiplier, x)}

    def _test_from(self, anchor: Divisor) -> Callable[[Element], bool]:
        """Whether an element is j·(Q - anchor), for such a point Q."""
        group, start = self._group, self._reduced(anchor)
        if (curve := self._curve) is not None:
            shift = self._difference(start, self._base)
            return lambda element: group.add(element, shift) in curve
        root, quick = _abscissa(start), start.degree <= 1

        def passes(element: Element) -> bool:
            # If the anchor is a point, its conjugate lies in the divisor of Q - anchor.
            if (
                quick
                and isinstance(element, tuple)
                and (root is None or ((root + element[1]) * root + element[0]) % group.q)
            ):
                return False
            point = self._exact.add(group.divisor(element), start)
            return point.degree <= 1 and self._is_finite(_abscissa(point))

        return passes


def _abscissa(point: Divisor) -> int | None:
    return int((-point.a[0]).lift()) if degree(point.a) == 1 else None
