"""In genus 2, points of J(Q_p) of finite order that are too high to be rational.

This is the argument "height" under `torsion` in docs/certificates/jacobian.md.
"""

from functools import partial

from . import padic
from .cantor import Divisor, Jacobian, degree
from .curve import Model
from .data import Data
from .errors import require
from .kinds.height_bound import read_bounds
from .padic import Polynomial
from .pari import Gen, pari
from .separation import read_frame
from .table import Table


def exclude_by_height(model: Model, prime: int, known: list[Divisor], data: Data) -> None:
    """Verifies that the known points span all whose order is a power of `prime`."""
    whole = read_frame(model, data["frames"].items(1)[0], prime)
    group, p, one = whole.group, whole.group.q, whole.group.exact.one
    require(model.genus == 2 and p != prime, "the height bound needs genus 2 and another prime")
    generators = [group.project(prime, group.image(point)) for point in known]
    subgroup = Table(group, generators)
    multiple = prime * max(subgroup.invariants, default=1)
    excluded = [subgroup]
    kappa = int(max(read_bounds(model, data["bounds"], data["primes"]).bounds).floor())
    for entry in data["lifts"]:
        pairs = [_read_pair(model, p, entry[name]) for name in ("moving", "fixed")]
        moving, fixed = (Divisor(a * one, b * one) for a, b in pairs)
        require(degree(moving.a.gcd(fixed.a)) == 0, "the two pairs of a lift meet")
        image = group.add(group.element(moving), group.element(fixed))
        in_subgroup = group.times(prime, image) in subgroup.elements
        require(in_subgroup, "a lift has no multiple that is known")
        n = entry["digits"].integer(1, 10_000)
        padic.with_enough_digits(p, partial(_exclude, model.f, kappa, p, pairs, multiple, n))
        excluded.append(Table(group, [*generators, image]))
    for element in whole.elements:
        if group.times(prime, element) in subgroup.elements:
            require(any(element in table.elements for table in excluded), "a line has no lift")


def _read_pair(model: Model, p: int, data: Data) -> tuple[Gen, Gen]:
    a, b = (part.integer_polynomial() for part in data.items(2))
    require(degree(a) == 2 and a.pollead() == 1 and degree(b) < 2, "a lift has a wrong degree")
    require(a.polresultant(b) % p and ((model.f - b * b) % a).valuation(p) > 0, "a lift is no pair")
    return a, b


def _exclude(
    f: Gen, kappa: int, p: int, pairs: list[tuple[Gen, Gen]], m: int, n: int, digits: int
) -> None:
    """Verifies that the point near Y + R that m kills is not rational."""
    group = Jacobian(f, ring=Polynomial.exact)
    moving, fixed = (padic.lift(f, a, b, p, digits + n) for a, b in pairs)
    moved = group.add(moving, group.times(m, group.add(moving, fixed)))
    gap = (moved.a - moving.a).terms + (moved.b - moving.b).terms
    require(not moved.infinity and padic.divisible(gap, p, n), "a lift is not near a torsion point")

    blur = Polynomial([padic.error(p, n)] * 2)
    a, b, _ = group.compose(Divisor(moving.a + blur, moving.b + blur), fixed)
    form = (group.f - b * b) // a
    least = min((c for c in form.terms if c), key=lambda c: int(c.valuation(p)), default=None)
    tests = [(c / least, kappa) for c in form.terms if least]
    if len(form.terms) == 3 and form.terms[2]:
        tests += [(c, (1 + 2 * int(pari.normlp(f, 1))) * kappa**2) for c in (b % form).terms]
    require(any(_is_high(x, bound, p) for x, bound in tests), "a lift may be rational")


def _is_high(x: Gen, bound: int, p: int) -> bool:
    """Whether a ball certainly holds no fraction with numerator and denominator up to the bound."""
    if not x or (modulus := p ** int(x.padicprec(p) - x.valuation(p))) <= 2 * bound**2:
        return False
    (r, s), (next_r, next_s) = (modulus, 0), (int((x / pari(p) ** x.valuation(p)).lift()), 1)
    while next_r > bound:
        r, s, next_r, next_s = next_r, next_s, r % next_r, s - r // next_r * next_s
    return abs(next_s) > bound
