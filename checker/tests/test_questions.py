"""Plane models, genus 1 and quadratic points: a forgery for each condition."""

import pytest
from forging import changed, refusals, short
from stored import claims_of, load, theorem

from selchab_check.errors import Rejected

PLANE, QUADRATIC = "plane-points", "quadratic-points"
ONE, X, Y = [[1]], [[0, 1]], [[], [1]]
CYCLIC = [[0, 0, 0, -1, 3, -3, 1], [], [], [], [], [-1]]
OTHER_QUARTIC = {"rhs": [-1, 0, 0, 0, 5], "f": [-1, 0, 0, 0, 5]}
PAIR = "file:quadratic_points.0"


def first_twice(values):
    return [values[0], *values[:-1]]


def wrapped(claims):
    return [*claims, claims[-1] | {"id": 99, "premises": [claims[-1]["id"]]}]


def without_a_bound(claims):
    return [*claims[:5], claims[9], claims[11], claims[12] | {"premises": [1, 10, 12]}]


def with_elliptic_rank(claims):
    selmer = next(claim for claim in claims if claim["kind"] == "elliptic_selmer")
    rank = {"id": 99, "kind": "elliptic_rank", "premises": [1, selmer["id"]]}
    last = claims[-1] | {"premises": [*claims[-1]["premises"], 99]}
    claims.insert(claims.index(selmer) + 1, rank | {"statement": {"bound": 9}, "witness": {}})
    return [*claims[:-1], last]


FORGERIES = {
    (PLANE, "plane_model"): [
        ("just one premise", {"premises": [7, 8]}),
        ("plane model too", {"file:claims": wrapped}),
        (
            "last claim is not the answer",
            {"file:claims": lambda c: [c[0], c[-1] | {"premises": [1]}]},
        ),
        ("not squarefree", {"statement.f": [0, 0, 1, 1]}),
        ("has no y", {"statement.equation": [[1, 0, 1]]}),
        ("not irreducible", {"statement.equation": [[0, *row] for row in CYCLIC]}),
        ("not irreducible", {"statement.equation": [[], *CYCLIC]}),
        ("denominator vanishes", {"statement.map.0": CYCLIC, "statement.map.1": CYCLIC}),
        ("denominator vanishes", {"statement.map.2": CYCLIC, "statement.map.3": CYCLIC}),
        ("does not go to the model", {"statement.map.2": X}),
        ("another degree", {"statement.map": [[], ONE, ONE, ONE]}),
        # A double cover of the model has another Jacobian.
        (
            "another degree",
            {
                "statement.equation": [[1, *[0] * 9, 4], [], [-1]],
                "statement.map": [[[0, 0, 1]], ONE, Y, ONE],
            },
        ),
        ("map goes to another", {"statement.f": [4, 0, 0, 0, 0, 16], "statement.map.2": [[2, -4]]}),
        ("another plane curve", {"file:plane_curve": "x^6 - y^5 = 0"}),
        ("for another curve", {"file:curve": "x^6 - y^5 = 0"}),
        ("other `points`", {"file:model_points": short}),
        ("other `points`", {"file:points": short}),
        ("other `points`", {"file:points": lambda points: points[1:]}),
        ("other `points`", {"file:points": first_twice}),
        ("other `points`", {"file:points.2": [1, 1, 1]}),
        ("another `integral`", {"file:integral": True}),
        (
            "not list all points",
            {
                "file:integral": True,
                "model:statement.integral": True,
                "file:model_points": lambda points: points[1:],
            },
        ),
    ],
    ("elliptic-pairing", "elliptic_rank"): [
        (
            "only the bound 2",
            {"file:claims": lambda c: [*c[:7], c[8] | {"premises": [1, 7]}, *c[9:]]},
        ),
    ],
    ("elliptic-logarithms", "elliptic_rank"): [
        ("not a cubic", {"file:claims": with_elliptic_rank})
    ],
    ("infinite", "infinite"): [
        ("not on the curve", {"statement.point": [0, 1]}),
        ("not the Jacobian", {"file:claims.11.statement": lambda s: s | OTHER_QUARTIC}),
        ("marked `integral`", {"file:claims.11.statement.integral": True}),
        ("just one premise", {"premises": [1, 10, 11, 12]}),
        ("another bound", {"statement.rank_lower_bound": 2}),
        ("another bound", {"file:rank_lower_bound": 2}),
        ("another `rank`", {"statement.rank": None}),
        ("another `rank`", {"file:rank": 2}),
        ("another `rank`", {"file:claims": without_a_bound}),
        (
            "no point of infinite order",
            {
                "independence:statement.points": [],
                "independence:premises": [1, 2],
                "file:claims": lambda c: [c[0], c[1], *without_a_bound(c)[-3:]],
            },
        ),
        ("another curve", {"file:curve": "y^2 = x^3 + 648*x"}),
    ],
    (QUADRATIC, "quadratic_points"): [
        ("gives 2 pairs", {"statement.count": 1, "file:quadratic_points": short}),
        ("marked `integral`", {"model:statement.integral": True}),
        ("type Points", {"file:claims": lambda c: [*c[:-2], c[-1] | {"premises": [1, 8, 9, 10]}]}),
        ("other `points`", {"file:points": short}),
        ("other `quadratic_points`", {"file:quadratic_points": short}),
        ("other `quadratic_points`", {"file:quadratic_points": first_twice}),
        ("quadratic field", {f"{PAIR}.discriminant": -1, f"{PAIR}.x": [0, 1]}),
        ("quadratic field", {f"{PAIR}.discriminant": 1, f"{PAIR}.x": [0, 1], f"{PAIR}.y": [2, 0]}),
        ("x is rational", {f"{PAIR}.x": [0, 0]}),
        ("not the conjugate", {f"{PAIR}.x": [0, "-1/2"]}),
        ("not on the curve", {f"{PAIR}.y": [0, 1]}),
        ("field that is not proved", {f"{PAIR}.on_a_twist": True}),
    ],
}
test_a_forgery_is_refused_by_its_condition = refusals(FORGERIES)


@pytest.mark.parametrize(
    ("name", "field", "value"),
    [
        ("no-local-point", "quadratic_points", []),
        ("no-local-point", "plane_curve", "x^3 + y^3 - 1 = 0"),
        ("no-local-point", "model_points", []),
        ("no-local-point", "remark", None),
        ("no-integral-point", "integral", False),
        ("infinite", "plane_curve", "x^3 + y^3 - 1 = 0"),
        ("infinite", "points", []),
        ("jacobian-torsion", "points", []),
        ("flt-5", "integral", True),
        (PLANE, "rank", 0),
        (QUADRATIC, "exponent", 5),
    ],
)
def test_a_field_that_the_last_claim_does_not_prove_is_refused(name, field, value):
    with pytest.raises(Rejected, match=f"does not prove the field '{field}'"):
        theorem(load(name) | {field: value})


def over_the_same_model(equation, name, parts, points):
    fields = {"file:curve": name, "file:plane_curve": name, "file:points": points}
    return changed(
        PLANE, "plane_model", fields | {"statement.equation": equation, "statement.map": parts}
    )


def test_a_point_is_found_where_the_map_has_no_value():
    """On y² = (x - 2)²·(4x⁵ + 1), the node lies above no rational point of the model."""
    name = "4*x^7 - 16*x^6 + 16*x^5 + x^2 - y^2 - 4*x + 4 = 0"
    equation = [[4, -4, 1, 0, 0, 16, -16, 4], [], [-1]]
    smooth = [[0, 1, 0], [0, 2, 1], [0, -2, 1]]
    parts = [X, ONE, Y, [[-2, 1]]]
    proved = theorem(over_the_same_model(equation, name, parts, [*smooth, [2, 0, 1]]))
    assert proved.statement.endswith("(0 : 1 : 0), (0 : 2 : 1), (0 : -2 : 1), (2 : 0 : 1).")
    with pytest.raises(Rejected, match="other `points`"):
        theorem(over_the_same_model(equation, name, parts, smooth))


def test_a_plane_model_passes_on_the_theorem_on_a_jacobian():
    certificate = load("jacobian-torsion")
    last = certificate["claims"][-1]["id"]
    f = claims_of(certificate, "model")[0]["statement"]["rhs"]
    statement = {"equation": [f, [], [-1]], "f": f, "map": [X, ONE, Y, ONE]}
    certificate["claims"].append(
        {"id": 99, "kind": "plane_model", "premises": [last], "statement": statement, "witness": {}}
    )
    words = theorem(certificate | {"plane_curve": "x^6 - y^2 + 1 = 0"}).statement
    assert words.startswith("The plane curve x^6 - y^2 + 1 = 0 is birational to y^2 = x^6 + 1. The")


def test_quadratic_points_in_words():
    assert theorem(load(QUADRATIC)).statement.endswith(
        "irrational x are (1/2*sqrt(-4), 0), (1/2*sqrt(8) + 1, 0) and their conjugates."
    )


def test_quadratic_points_need_genus_2():
    """On a cubic J(Q) does not hold them."""
    certificate = load("elliptic-pairing") | {
        "question": "quadratic-points",
        "quadratic_points": [],
    }
    last = {"id": 99, "kind": "quadratic_points", "premises": [1, 9, 10, 12], "witness": {}}
    certificate["claims"].append(last | {"statement": {"count": 0}})
    with pytest.raises(Rejected, match="genus is 1"):
        theorem(certificate)
