"""PARI, and a few things to do with its rationals and polynomials.

PARI parses any string that it is handed, even in a comparison. So it is never handed one that
comes from a certificate: `data.py` builds every value from Python's integers.
"""

from typing import Any, TypeAlias

import cypari2

Gen: TypeAlias = Any
"""A PARI object. Its hash is not that of the equal Python integer, so no set may mix the two."""

pari: Any = cypari2.Pari()
PariError: type[Exception] = cypari2.PariError

ZERO, ONE = pari(0), pari(1)
X: Gen = pari.Pol([1, 0], "x")
Y: Gen = pari.Pol([1, 0], "y")
"""The variable of number fields, so that polynomials in X can have coefficients there."""


def degree(polynomial: Gen) -> int:
    """The degree in X, or -1 for zero."""
    return int(pari.poldegree(polynomial, X)) if polynomial != 0 else -1


def at(polynomial: Gen, value: Gen) -> Gen:
    """The value of a polynomial in X."""
    return pari.subst(polynomial, X, value)


def form_at(polynomial: Gen, weight: int, top: Gen, bottom: Gen) -> Gen:
    """The value at (top, bottom) of a polynomial, read as a binary form of degree `weight`."""
    value = pari(0)
    for i in range(weight + 1):
        value = value * top + pari.polcoef(polynomial, weight - i, X) * bottom**i
    return value


def valuation(rational: Gen, p: int) -> float:
    """The p-adic valuation: an integer, or infinity for 0."""
    return int(pari.valuation(rational, p)) if rational != 0 else float("inf")


def square_root(rational: Gen) -> Gen | None:
    """The nonnegative rational square root, if there is one."""
    if not pari.issquare(rational):
        return None
    return pari.sqrtint(pari.numerator(rational)) / pari.sqrtint(pari.denominator(rational))


def irreducible_factors(polynomial: Gen) -> list[Gen]:
    """The distinct factors of a nonzero polynomial: primitive, with a positive lead."""
    return list(pari.factor(polynomial)[0]) if degree(polynomial) > 0 else []


def rational_roots(polynomial: Gen) -> list[Gen]:
    """The distinct rational roots of a nonzero polynomial."""
    return [-h[0] / h[1] for h in irreducible_factors(polynomial) if degree(h) == 1]
