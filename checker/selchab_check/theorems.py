"""The results that the checker takes as known, each with the kinds that rely on it.

These are the rows of the two tables in docs/certificates.md, in their order.
"""

from collections.abc import Collection

PUBLISHED = {
    "the generators of a class group under GRH (Bach; Belabas, Diaz y Diaz and Friedman)": "grh",
    "two-descent on the Jacobian (Schaefer; Poonen and Schaefer; Stoll; Stoll and van Luijk)": (
        "descent local_image selmer_group rank_bound"
    ),
    "the parity of the Cassels-Tate pairing (Poonen and Stoll)": "rank_bound pairing",
    "two-descent on an elliptic curve, its formal group, and the laws of Bosma and Lenstra": (
        "elliptic_selmer elliptic_chabauty elliptic_branch elliptic_logarithms"
    ),
    "the Cassels-Tate pairing in genus 2 (Fisher and Yan; Cassels and Flynn)": "pairing",
    "two-cover descent (Bruin and Stoll)": "two_covers",
    "that torsion injects at a good odd prime (Katz)": "torsion deep_sieve",
    "the Cassels-Tate pairing, by Fisher's formula for binary quartics, and Hasse's bound": (
        "elliptic_pairing"
    ),
    "the canonical height, and the Kummer surface (Neron and Tate; Cassels and Flynn)": (
        "height_bound height_pairing least_height curve_heights"
    ),
    "the local bounds for heights (Stoll; Mueller and Stoll)": "height_bound",
    "Hermite's constants (Korkine and Zolotareff; Blichfeldt; Minkowski)": "basis",
    "the Jacobian of a binary quartic (Weil)": "jacobian infinite elliptic_quotient",
    "the method of Chabauty and Coleman, Bruin's for elliptic curves, and Strassman's theorem": (
        "coleman elliptic_logarithms"
    ),
    "the bounds for linear forms in logarithms, residues and heights (Matveev; Louboutin; "
    "Voutier)": "integral_bound",
    "Theorem 2.1 of Stoll, Chabauty without the Mordell-Weil group": (
        "selmer_chabauty elliptic_chabauty elliptic_branch"
    ),
    "the Neron mapping property, with Popescu's theorem": (
        "selmer_chabauty confinement elliptic_chabauty elliptic_branch"
    ),
    "Sections 7 and 8 of Stoll, Chabauty without the Mordell-Weil group, and for x^5 + y^5 = z^p "
    "the reduction to the curve (Dahmen and Siksek)": "fermat",
}
UNREFEREED = {
    "the local images of docs/jacobian.md": "local_image selmer_group",
    "in odd genus and even degree, the rank bound of docs/jacobian.md": "rank_bound",
    "the group law, reductions and logarithms of docs/jacobian.md": (
        "torsion independence saturation rank_zero quadratic_points coleman sieve congruence "
        "selmer_chabauty confinement height_pairing deep_sieve"
    ),
    "the quadratic form and the places of docs/pairing.md": "pairing",
    "the bound for the naive height of docs/heights.md": "height_bound",
    "the interpolation of docs/certificates/selmer-chabauty.md": (
        "selmer_chabauty confinement elliptic_chabauty elliptic_branch"
    ),
    "the map from a two-cover to 2E(k), in docs/elliptic.md": "elliptic_quotient",
    "the branch of the origin, in docs/elliptic.md": "elliptic_branch",
    "the action of automorphisms on two-covers, docs/certificates/quotients.md": "automorphism",
    "the upper bound for integral points of docs/integral.md": "integral_bound",
    "the deep sieve of docs/integral.md": "deep_sieve",
    "the three classes of docs/certificates/fermat.md": "fermat",
}


def relied_on(used: Collection[str]) -> list[str]:
    """The results behind a proof with these kinds, among which "grh" stands for that hypothesis."""
    rows = PUBLISHED | {f"{result} (unrefereed)": users for result, users in UNREFEREED.items()}
    return [result for result, users in rows.items() if any(kind in used for kind in users.split())]
