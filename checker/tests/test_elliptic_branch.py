"""The branch of the origin: a forgery for each condition of the claim, and of its use."""

import pytest
from stored import claims_of, fact_of, load

from selchab_check.disks import Disk
from selchab_check.errors import Rejected
from selchab_check.pari import pari

KIND = "elliptic_branch"
TWO_FIELDS, TWO_PLACES = "elliptic-two-fields", "elliptic-two-places"
MIXED = "elliptic-mixed-root"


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
        ("root of the quartic", TWO_FIELDS, 0, [0], [0], [0, 4, False]),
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
