"""The formulas for J(F_q) on integers, against Cantor's algorithm."""

import random
from math import prod

import pytest

from selchab_check.cantor import Divisor, Jacobian
from selchab_check.pari import X, pari
from selchab_check.reduction import Reduction
from selchab_check.residue_group import Embedding, ResidueGroup
from selchab_check.table import Table


@pytest.mark.parametrize("top", [0, 1, 2, 11])
def test_sums_agree_with_cantor(top):
    exact, rng = Reduction(Jacobian(pari.Polrev([1, 6, 9, 2, 3, 4, top])), 11), random.Random(top)
    group, curve = ResidueGroup(exact), [p for x in (None, *range(11)) for p in exact.points(x)]
    points = [exact.add(*rng.choices(curve, k=2)) for _ in range(12)]
    points += [exact.times(3, point) for point in points]
    for p in points:
        assert group.times(exact.order - 1, group.element(p)) == group.opposite(group.element(p))
        for q in points[::2]:
            assert group.add(group.element(p), group.element(q)) == group.element(exact.add(p, q))


@pytest.mark.parametrize(
    "f",
    [
        [1, 6, 9, 2, 3, 4],
        [1, 6, 9, 2, 3, 4, 2],
        [1, 6, 9, 2, 3, 4, 11],
        [1, 6, 9, 2, 3, 4, 0, 1, 2],
    ],
)
@pytest.mark.parametrize("has_base", [False, True])
def test_the_curve_and_its_table_agree_with_cantor(f, has_base):
    exact = Reduction(Jacobian(pari.Polrev(f)), 11)
    group, base = ResidueGroup(exact), Divisor(X, pari.Pol(1)) if has_base else None
    embedding, n, images = Embedding(group, base), exact.cofactor(2) or 3, []
    for x in (None, *range(11)):
        points = exact.points(x)
        sums = [exact.subtract(p, exact.image(base) if base else p.opposite()) for p in points]
        images += embedding.multiples(n, x)
        assert set(embedding.multiples(n, x)) == {group.element(exact.times(n, s)) for s in sums}
    table = Table(group, images[:2])
    assert exact.order % len(table.elements) == 0 and len(table.elements) == prod(table.invariants)
