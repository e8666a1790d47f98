"""J(Q) has this rank and this torsion, and these points generate a subgroup of finite index.

That index has no prime factor below `saturated_below`, and is 1 if `basis_proved`. The `heights`
and the `regulator` of the points are right to half a unit of their last digits.
"""

import re
from dataclasses import dataclass
from math import prod

from ..claims import Claim
from ..curve import Equation, Model
from ..data import Data
from ..divisors import read_divisor
from ..errors import require
from ..pari import Gen, X
from .basis import Basis
from .elliptic_descent import cubic_of
from .finite_index import FiniteIndex
from .height_pairing import HeightPairing
from .torsion import Torsion

QUESTIONS = ("jacobian",)


@dataclass(frozen=True)
class MordellWeilGroup:
    """The group of the Jacobian of `curve`, with points on `model`."""

    curve: Equation
    model: Model
    index: FiniteIndex
    saturated_below: int
    basis: Basis | None
    pairing: HeightPairing | None


def verify(claim: Claim) -> MordellWeilGroup:
    """Checks that the statement repeats its premises."""
    model, statement, index = claim.model, claim.statement, claim.premise(FiniteIndex)
    require(index.torsion is claim.premise(Torsion), "the generators rest on another torsion")
    _compare(statement, index)
    for name, part in ("torsion_generators", index.torsion.generators), ("generators", index.free):
        stated = [read_divisor(model, data) for data in statement[name]]
        require(stated == part, f"the premises have other `{name}`")
    saturated_below, missing = statement["saturated_below"].integer(0), index.unsaturated
    require(saturated_below <= missing, f"the generators are not saturated at {missing}")
    basis, pairing = claim.optional(Basis), claim.optional(HeightPairing)
    require(not basis or basis.index is index, "the basis has other generators")
    require(not pairing or pairing.points == index.free, "other points have the heights")
    fact = MordellWeilGroup(
        users_model(claim).equation, model, index, saturated_below, basis, pairing
    )
    _compare_heights(statement, fact)
    return fact


def users_model(claim: Claim) -> Model:
    """The model of a claim, or its second one: a quartic, of which the first is the Jacobian."""
    model, *others = claim.premises(Model)
    users = others[0] if others else model
    if others:
        require(len(others) == 1 and users.degree == 4, "a second model is not a quartic")
        a, b = cubic_of(users.f.Vecrev())
        cubic = Equation(1, 0, X**3 + 3**4 * a * X + 3**6 * b)
        require(model.equation == cubic, "the first curve is not the Jacobian of the quartic")
    return users


def _compare_heights(data: Data, fact: MordellWeilGroup) -> str:
    """Checks `basis_proved`, `heights` and `regulator`, and returns the last two in words."""
    require(data["basis_proved"].boolean() == bool(fact.basis), "`basis_proved` is not proved")
    r, pairing, words = len(fact.index.free), fact.pairing, ""
    heights, regulator = data["heights"].nullable(), data["regulator"].nullable()
    require(pairing or not r or heights is regulator is None, "no premise gives the heights")
    if heights is not None and (entries := heights.items(r)) and pairing:
        gram, error = pairing.gram, pairing.error
        digits = [
            _rounded(h, gram[i, i] - error, gram[i, i] + error) for i, h in enumerate(entries)
        ]
        words += f" The canonical heights of those of infinite order are {', '.join(digits)}."
    if regulator is not None:
        value = _rounded(regulator, *(pairing.regulator() if pairing else (1, 1)))
        words += f" Their regulator is {value}." if r else ""
    return words


def _rounded(data: Data, low: Gen, high: Gen) -> str:
    """Decimal digits, which must be within half a unit of each number of an interval."""
    text = data.text()
    require(re.fullmatch(r"[0-9]{1,500}(\.[0-9]{1,100})?", text), "a number is not decimal")
    scale, value = 10 ** len(text.partition(".")[2]), int(text.replace(".", ""))
    right = 2 * value - 1 <= 2 * scale * low and 2 * scale * high <= 2 * value + 1
    require(right, "a height or the regulator has a wrong digit")
    return text


def _compare(data: Data, index: FiniteIndex) -> None:
    orders, torsion = [n.integer() for n in data["torsion"]], index.torsion
    require(data["rank"].integer() == len(index.free), "the proof gives another `rank`")
    require(orders == torsion.orders, "the proof gives another `torsion`")
    require(data["torsion_bound"].integer() == torsion.bound, "the proof gives another bound")


def conclude(fact: MordellWeilGroup, certificate: Data) -> str:
    """Compares the curve and the fields of the certificate with those that were proved."""
    fact.curve.compare(certificate)
    _compare(certificate, fact.index)
    below, torsion = certificate["saturated_below"].integer(), fact.index.torsion
    require(below == fact.saturated_below, "the proof gives another `saturated_below`")
    heights = _compare_heights(certificate, fact)
    group = " x ".join(f"Z/{n}" for n in torsion.orders) or "0"
    if torsion.bound != prod(torsion.orders):
        group = f"of an order that divides {torsion.bound}, and contains {group}"
    words = f"The Jacobian of {fact.curve} has rank {len(fact.index.free)} over Q."
    words += f" Its torsion subgroup is {group}."
    if points := [f"[{a}, {b}]" + f" + ({n})*oo+" * bool(n) for a, b, n in fact.index.generators]:
        words += f" On the model y^2 = {fact.model.f}, the divisors {', '.join(points)} generate"
        saturated = f", prime to all primes below {below}" * (below > 2)
        words += " J(Q)." if fact.basis else f" a subgroup of finite index{saturated}."
    return words + heights
