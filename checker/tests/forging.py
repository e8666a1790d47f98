"""Ways to change a stored certificate, and the test that each change is refused for its reason."""

import re
from fractions import Fraction

import pytest
from stored import claims_of, fact_of, load, theorem

from selchab_check.errors import Rejected

ZERO = {"a": [1], "b": [], "infinity": 0}


def infinity(n):
    return ZERO | {"infinity": n}


def short(values):
    return values[:-1]


def plus(term):
    return lambda value: str(Fraction(value) + term)


def twin(kind, user):
    """Repeats the first claim of a kind, and lets only the first of the kind `user` cite it."""

    def change(claims):
        first, citing = (next(c for c in claims if c["kind"] == k) for k in (kind, user))
        citing["premises"] = [99 if i == first["id"] else i for i in citing["premises"]]
        claims.insert(claims.index(first), first | {"id": 99})
        return claims

    return {"file:claims": change}


def changed(name, kind, changes):
    """A stored certificate with new values, or functions of the old, at paths in one claim."""
    certificate = load(name)
    for path, new in changes.items():
        other, _, path = path.rpartition(":")
        at = certificate if other == "file" else claims_of(certificate, other or kind)[0]
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
        for step in steps:
            at = at[step]
        at[last] = new(at[last]) if callable(new) else new
    return certificate


def refusals(forgeries, whole=True):
    """The test for a table from a certificate and a kind to pairs of a reason and some changes.

    Unless the `whole` proof is verified, claims that were verified before are not again.
    """
    cases = [(*key, *case) for key, cases in forgeries.items() for case in cases]
    ids = [f"{kind}: {reason}" for _, kind, reason, _ in cases]

    @pytest.mark.parametrize(("name", "kind", "reason", "changes"), cases, ids=ids)
    def test(name, kind, reason, changes):
        certificate = changed(name, kind, changes)
        with pytest.raises(Rejected, match=reason) as refusal:
            theorem(certificate) if whole else fact_of(certificate, kind)
        assert re.match(rf"claim \d+ \({kind}\)|(?!claim)", str(refusal.value))

    return test
