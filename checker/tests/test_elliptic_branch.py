"""The branch of the origin: a forgery for each condition of the claim, and of its use."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from forging import refusals, short
from stored import claims_of, fact_of, load

from selchab_check.arcs import Chart
from selchab_check.claims import Claim, Verified
from selchab_check.data import Data
from selchab_check.disks import Disk
from selchab_check.errors import Rejected
from selchab_check.kinds.confinement import _on_branch
from selchab_check.kinds.elliptic_branch import EllipticBranch
from selchab_check.pari import pari
from selchab_check.two_adic import Subgroup

KIND = "elliptic_branch"
STORED, TWO_PLACES, MIXED = "elliptic-origin-branch", "elliptic-two-places", "elliptic-mixed-root"
CHART, LIFT = "witness.charts.0", "witness.charts.0.lifts.0"

FORGERIES = {
    (STORED, KIND): [
        ("lacks a premise", {"premises": short}),
        ("unknown field", {"statement.known": []}),
        ("no subdisk covers", {"statement.disk.1": 6}),
        ("no subdisk covers", {f"{CHART}.subdisks": []}),
        ("do not hold the subdisks", {"statement.disk.1": 6, f"{CHART}.subdisks": [[0, 0]]}),
        ("do not hold the subdisks", {f"{LIFT}.pieces.0.tail": None}),
        ("not the branch of the origin", {f"{LIFT}.ordinate": lambda r: [-c for c in r]}),
        ("position is wrong", {f"{LIFT}.pieces.0.samples.0.0": lambda c: [x ^ 1 for x in c]}),
        ("Selmer element", {"statement.generators": [], "witness.positions": short}),
    ],
    (STORED, "confinement"): [
        ("not shown to be far", {"premises": short}),
        ("not shown to be far", {"statement.closed.0.disks.0.1": 6}),
        ("two branches", {"premises": lambda ids: [*ids, ids[-1]]}),
        ("no frame", {"witness.frame": None}),
        ("is not a list", {"witness.centers.0.double": None}),
        ("position is wrong", {"witness.centers.0.double.0.2": 1}),
    ],
}
test_a_forgery_is_refused_by_its_condition = refusals(FORGERIES, whole=False)


def branch_from(name, index, charts, lifts, disk):
    """The fact of a branch made of some charts and lifts of a verified `elliptic_chabauty`."""
    certificate = load(name)
    claim = claims_of(certificate, "elliptic_chabauty")[index]
    gamma = {key: claim["statement"][key] for key in ("torsion", "generators")}
    claim |= {"kind": KIND, "statement": gamma | {"disk": disk}}
    kept = [claim["witness"]["charts"][i] for i in charts]
    claim["witness"]["charts"] = [c | {"lifts": [c["lifts"][i] for i in lifts]} for c in kept]
    return fact_of(certificate, KIND)


@pytest.mark.parametrize(
    ("name", "index", "chart", "disk"),
    [
        (TWO_PLACES, 0, 0, [-2, 5, False]),
        (TWO_PLACES, 0, 0, [-2, 9, False]),
        (MIXED, 0, 4, [0, -3, True]),
        (MIXED, 0, 4, [0, -6, True]),
        (MIXED, 2, 0, ["10/3", 6, False]),
    ],
)
def test_the_anchored_lift_alone_is_enough(name, index, chart, disk):
    fact, center = branch_from(name, index, [chart], [0], disk), pari(disk[0])
    assert fact.chart.disk == Disk(center, *disk[1:])
    assert {fact.base} == {None if disk[2] else center}


@pytest.mark.parametrize(
    ("reason", "name", "index", "charts", "lifts", "disk"),
    [
        ("root of the quartic", "elliptic-root-at-infinity", 0, [2], [0], [0, -5, True]),
        ("base as its center", TWO_PLACES, 0, [0], [0], [30, 5, False]),
        ("base as its center", TWO_PLACES, 0, [0], [0], [-2, 5, True]),
        ("base as its center", TWO_PLACES, 0, [1], [0], [14, 5, False]),
        ("base as its center", MIXED, 0, [4], [0], [0, 4, False]),
        ("base as its center", MIXED, 0, [4], [0], [1, -3, True]),
        ("no subdisk covers", TWO_PLACES, 0, [0], [0], [-2, 4, False]),
        ("no subdisk covers", MIXED, 0, [4], [0], [0, -2, True]),
        ("just one chart", TWO_PLACES, 0, [], [0], [-2, 5, False]),
        ("just one chart", TWO_PLACES, 0, [0, 1], [0], [-2, 5, False]),
        ("chart is ramified", MIXED, 1, [1], [0], ["10/3", 7, False]),
        ("another center", TWO_PLACES, 0, [1], [0], [-2, 5, False]),
        ("another center", MIXED, 0, [0], [0], [0, -3, True]),
        ("just one lift", TWO_PLACES, 0, [0], [], [-2, 5, False]),
        ("just one lift", TWO_PLACES, 0, [0], [0, 1], [-2, 5, False]),
        ("not the branch of the origin", TWO_PLACES, 0, [0], [1], [-2, 5, False]),
        ("not the branch of the origin", MIXED, 0, [4], [1], [0, -3, True]),
    ],
)
def test_a_true_witness_for_something_else_is_refused(reason, name, index, charts, lifts, disk):
    with pytest.raises(Rejected, match=reason):
        branch_from(name, index, charts, lifts, disk)


def chart_of(model, disk):
    return Chart(model, Data(disk, ""), False, 0)


def confine(name, disk, level=None, about=None):
    """Verifies the first `confinement` as if a branch had been verified on this disk."""
    certificate = load(name)
    model, congruence, descent = (
        fact_of(certificate, k) for k in ("model", "congruence", "descent")
    )
    facts = {
        "model": model,
        "congruence": replace(congruence, level=level or congruence.level),
        "descent": descent,
        KIND: EllipticBranch(None if disk[2] else pari(disk[0]), chart_of(model, disk)),
    }
    premises = [Verified(k, fact, None if fact is model else model) for k, fact in facts.items()]
    premises[-1] = replace(premises[-1], about=about or model)
    claim = claims_of(certificate, "confinement")[0]
    return Claim(Data(claim, ""), premises)._verify("confinement")


@pytest.mark.parametrize(
    ("reason", "name", "disk", "level"),
    [
        ("too large", STORED, [1, 6, False], 2),
        ("more digits than the congruence", STORED, [1, 7, False], 1),
        ("not a center", STORED, [0, 20, False], None),
        ("not a center", STORED, [0, -20, True], None),
        ("Weierstrass point", "confinement", [0, -20, True], None),
    ],
)
def test_a_confinement_refuses_a_branch_that_does_not_fit(reason, name, disk, level):
    assert confine(STORED, [1, 7, False], 2)
    with pytest.raises(Rejected, match=reason):
        confine(name, disk, level)


def test_a_branch_about_another_model_closes_nothing():
    with pytest.raises(Rejected, match="not shown to be far"):
        confine(STORED, [1, 7, False], about=fact_of(load(MIXED), "model"))


def on_branch(disk, digits, orders, double):
    frame = SimpleNamespace(digits=digits, orders=orders, size=len(double))
    chart = chart_of(fact_of(load(STORED), "model"), disk)
    return _on_branch(chart, Subgroup(frame, [], 0), double)


@pytest.mark.parametrize(
    ("orders", "double", "j"),
    [
        ([], [1, 0], 1),
        ([], [8, 4], 3),
        ([1], [1, 0, 0], 2),
        ([1], [2, 0, 8], 4),
        ([1, 3], [0, 0, 2, 0], 4),
    ],
)
def test_the_disk_and_the_digits_that_j_asks_for(orders, double, j):
    """Here f/4 is 1 - s + 13s²/4 - …, and reversed f is 1 + 6s² - …. So s is 4T, or 2T at ∞."""
    for least, wider in ([0, j + 4, False], j + 3), ([0, -j - 2, True], -j - 1):
        assert on_branch(least, j, orders, double) == Disk(*least)
        with pytest.raises(Rejected, match="too large"):
            on_branch([0, wider, least[2]], j, orders, double)


@pytest.mark.parametrize(
    ("reason", "orders", "double"),
    [
        ("too few digits", [3], [0, 1, 0]),
        ("double of a center does not have one value", [], [0, 8]),
        ("double of a center does not have one value", [1], [2, 0, 0]),
    ],
)
def test_a_frame_of_three_digits_is_too_short(reason, orders, double):
    assert on_branch([0, 50, False], 4, [3], [0, 8, 0])
    with pytest.raises(Rejected, match=reason):
        on_branch([0, 50, False], 3, orders, double)
