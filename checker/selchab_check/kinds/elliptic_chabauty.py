"""No unknown point of the two-cover has its x in the closed disks, by Theorem 2.1 for E(k ⊗ Q_2).

See docs/elliptic.md, "Theorem 2.1", and docs/certificates/elliptic.md.
"""

from itertools import product
from math import comb

from .. import padic
from ..arcs import Chart
from ..balls import Ring
from ..claims import Claim
from ..constraints import Constraint
from ..data import Data
from ..disks import Disk, subtract
from ..elliptic import LocalCurve, Point
from ..errors import require
from ..f2 import Span
from ..fields import Completions
from ..local_points import has_point_in
from ..pari import Gen, X, form_at
from ..two_adic import Criterion, Frame, Path, Piece, Subdisk, Subgroup
from .elliptic_quotient import EllipticQuotient
from .elliptic_selmer import EllipticSelmer, Gamma, local_sum, read_constraint


def verify(claim: Claim) -> Constraint:
    """Checks that each point over Q_2 in the closed disks is on a subdisk of a chart."""
    selmer = claim.premise(EllipticSelmer)
    constraint = read_constraint(claim, selmer.quotient)
    gamma = Gamma(selmer.quotient, claim.statement)
    covered = padic.with_enough_digits(2, lambda n: _covered(claim.witness, selmer, gamma, n))
    left = subtract(constraint.closed[0].disks, covered)
    require(not any(has_point_in(claim.model, d) for d in left), "a closed disk is not covered")
    return constraint


def _covered(witness: Data, selmer: EllipticSelmer, gamma: Gamma, digits: int) -> list[Disk]:
    """The disks above which no point of H(k) maps into 2E(k), unless it is above the base."""
    examiner = Examiner(witness, selmer, gamma, digits)
    covered: list[Disk] = []
    for data in witness["charts"]:
        chart = examiner.chart(data)
        covered += examiner.covered(chart, data)
        require(chart.are_all(), "a lift that may have the class zero is missing")
    return covered


class Examiner:
    """Theorem 2.1 for Γ, in the frame of a witness. An `elliptic_branch` uses it too."""

    def __init__(self, witness: Data, selmer: EllipticSelmer, gamma: Gamma, digits: int) -> None:
        self._group = group = Group(selmer.quotient, witness["frame"]["origin"], digits)
        self._frame = frame = Frame(group, witness["frame"])
        points = gamma.torsion + gamma.free
        vectors = [
            frame.position(position, frame.digits, local_sum(group, terms))
            for position, terms in zip(witness["positions"].items(len(points)), points, strict=True)
        ]
        image = Span(group.descent.classes.restrict(vector, 2) for vector in selmer.basis)
        meeting = Span(map(image.reduce, frame.classes)).relations
        room = gamma.classes.dimension - len(image.relations)
        self._criterion = Criterion(Subgroup(frame, vectors, len(gamma.free)), meeting, room)

    def chart(self, data: Data) -> "Branches":
        """A chart of the witness."""
        return Branches(self._group, data, self._frame.digits)

    def covered(self, chart: "Branches", data: Data) -> list[Disk]:
        """The disks above which no lift of the chart has a point of H(k), but above the base."""
        subdisks = [Subdisk.read(subdisk) for subdisk in data["subdisks"]]
        for lift, path in zip(data["lifts"], map(chart.path, chart.ordinates), strict=True):
            pieces = (Piece(self._frame, path, piece) for piece in lift["pieces"])
            parts = [part for piece in pieces for part in self._criterion.excluded(piece)]
            left = subtract((Disk(*d) for d in subdisks), (Disk(*d) for d in parts))
            require(not left, "the pieces of a lift do not hold the subdisks")
        return [chart.covered(subdisk) for subdisk in subdisks]


class Group(LocalCurve):
    """E(k ⊗ Q_2) as a `two_adic.Group`. Its law is complete, so nothing is carried."""

    def __init__(self, quotient: EllipticQuotient, origin: Data, digits: int) -> None:
        self.quotient, self.descent, k = quotient, quotient.descent, quotient.descent.field
        super().__init__(Ring(k, 2, digits), quotient.a, quotient.b)
        self.above = Completions(self.descent.classes.fields, 2)
        self.dimension = k.degree
        self.two_torsion = len(self.above.components) - len(self.ring.places)
        self._minus_o, self._class_of_o = self.opposite(self._named(origin)), 0
        self._class_of_o = self.class_of(origin)

    def _named(self, data: Data) -> Point:
        xi, eta = map(self.descent.read, data.items(2))
        ratio = self.ring(self.quotient.cubic(xi) / eta**2 if eta else 0)
        require(ratio.is_near_one(), "a pair is not near E")
        return self.point(xi, ratio.root() * eta)

    def read(self, data: Data) -> Point:
        """The point X - o."""
        return self.add(self._named(data), self._minus_o)

    def class_of(self, data: Data) -> int:
        """Its class."""
        xi = self.descent.read(data.items(2)[0])
        return self.above.square_class(self.quotient.delta(xi)) ^ self._class_of_o

    def is_small(self, carried: Point, n: int) -> bool:
        """Whether the point lies in 2ⁿV."""
        # Each place has its least a with 2⁴ᵃ·A and 2⁶ᵃ·B integral, and η has v₂ ≤ -3(a + n + 2).
        places = zip(self.shifts, self.ring.places, self.levels(carried), strict=True)
        if 3 * (n + 3) >= carried.digits:
            raise padic.Imprecise
        return all(level >= 3 * (-shift % v.e + v.e * (n + 2)) for shift, v, level in places)

    def doubles(self, point: Point) -> list[bool]:
        """At each place, whether the class of a point is zero. It is that of (x - scale²·dθ)·z."""
        embed, (x, _, z) = self.descent.embed, (c.center for c in self.coordinates(point))
        parts = zip(embed(x * z), embed((self.scale * z) ** 2), self.quotient.roots, strict=True)
        delta, primes = [a - b * e for a, b, e in parts], map(embed, self.ring.uniformizers)
        fields, result = enumerate(self.descent.classes.fields), []
        places = [(i, w) for i, field in fields for w in field.primes_above(2)]
        for prime in primes:
            above = [(i, w) for i, w in places if w.valuation(prime[i]) > 0]
            if any(w.valuation(delta[i]) / w.e + 2 >= point.digits for i, w in above):
                raise padic.Imprecise
            result.append(not any(w.square_class(delta[i]) for i, w in above))
        return result


class Branches(Chart):
    """A chart, with the branches of H above it. `radicand` is W, as a polynomial in t^power."""

    def __init__(self, group: Group, data: Data, digits: int) -> None:
        self.group, self.quotient, self.ring = group, group.quotient, group.ring
        model, quartic, ring = self.quotient.model, self.quotient.quartic, self.ring
        super().__init__(model, data["disk"], ramified := data["ramified"].boolean(), ring.digits)
        self.ordinates = [group.descent.read(lift["ordinate"]) for lift in data["lifts"]]
        require(self.ordinates, "a chart has no lift")
        # The formulas fail above the base. Moving t so little does not change the vector of P(t).
        self._nudge = 2 ** (digits + 64)
        if self.reversed:
            quartic = form_at(quartic, 4, 1, X)
        start, terms = ring(self.start), quartic.Vecrev(5)
        w = [
            start.put_into([comb(i, j) * terms[i] for i in range(j, 5)]) * self.step**j
            for j in range(5)
        ]
        self.vanishing = ring(0)
        """1 at the places where t² is divided out, and 0 at the others."""
        if ramified:
            part = quartic.deriv() * (self.form // quartic)
            self.vanishing = start.put_into(part.Vecrev()) * (1 / self.slope)
        following = [*w[1:], ring(0)]
        self.radicand = [a + self.vanishing * (b - a) for a, b in zip(w, following, strict=True)]

    def path(self, ordinate: Gen) -> Path:
        """The path of the lift with this ordinate."""
        require(ordinate, "an ordinate is 0")
        first, *others = terms = [w * ordinate**-2 for w in self.radicand]
        sizes = [int(min(w.valuations()) // 1) for w in others]
        steady = first.is_near_one() and min(sizes) >= 3
        require(steady, "the quartic is not close to a constant square on a chart")
        headroom = min((size - 2) // (n * self.power) for n, size in enumerate(sizes, 1))

        def at(t: int) -> Point:
            t += self._nudge
            v = self.ring(t**self.power).put_into(terms).root() * ordinate
            s, one = self.ring(self.start + self.step * t**self.power), self.ring(1)
            top, bottom = (one, s) if self.reversed else (s, one)
            return self.quotient.image(self.group, top, bottom, v + v * self.vanishing * (t - 1))

        return Path(at, None, headroom, self._is_anchored(ordinate))

    def _is_anchored(self, ordinate: Gen) -> bool:
        base, q, (_, x0, _, z0) = self.quotient.base, self.quotient.q, self.quotient.matrix
        if self.power == 2:
            starts = self.disk.holds(base) and self.quotient.model.value(base) == 0
        else:
            starts = {base} == {None if self.reversed else self.center}
        # At t = 0 the pair (X, Z) is (X₀, Z₀) divided by one of these two.
        return starts and (
            not q or all(self._agree(ordinate, q / (x0 if self.reversed else z0) ** 2))
        )

    def _agree(self, r: Gen, s: Gen) -> list[bool]:
        """At each place, whether r/s is 1 + 2z for a z of positive valuation."""
        return [v.valuation(r / s - 1) > v.e for v in self.ring.places]

    def are_all(self) -> bool:
        """Whether each choice of signs that are not excluded is that of a lift or its conjugate."""
        first, places = self.ordinates[0], len(self.ring.places)
        listed = {tuple(self._agree(sign * r, first)) for r in self.ordinates for sign in (1, -1)}
        if len(listed) == 2**places:
            return True
        signs: list[set[bool]] = [set() for _ in range(places)]
        for path, sign in (self.path(first), True), (self.path(-first), False):
            for t in range(1, 1 + 2 ** max(0, 3 - path.headroom)):
                for allowed, double in zip(signs, self.group.doubles(path.at(t)), strict=True):
                    allowed |= {sign} if double else set()
        return all(choice in listed for choice in product(*signs))
