"""Walks through the claims of a certificate, and derives its theorem.

Each claim goes to the file of its kind, which returns a *fact*: an object that holds what has been
verified. Later claims get these facts as premises, and never see the JSON of an earlier one.
"""

from dataclasses import dataclass
from typing import TypeVar

from . import kinds
from .curve import Model
from .data import Data, quoted
from .errors import Rejected, Unreadable, require
from .theorems import relied_on

MAX_CLAIMS = 10_000

Fact = TypeVar("Fact")


@dataclass(frozen=True, eq=False)
class Verified:
    """A verified claim: its kind, its fact, and the model that it is about."""

    kind: str
    fact: object
    about: Model | None

    def conclude(self, certificate: Data) -> str:
        """The theorem of a certificate that has this as its last claim."""
        _require_answer(self.kind, certificate)
        return str(kinds.load(self.kind).conclude(self.fact, certificate))


def _require_answer(kind: str, certificate: Data) -> None:
    questions = getattr(kinds.load(kind), "QUESTIONS", ())
    require(certificate["question"].text() in questions, "the last claim is not the answer")


class Claim:
    """A claim that is being verified. Its kind must use every premise and the whole statement."""

    def __init__(self, data: Data, premises: list[Verified]) -> None:
        self.statement, self.witness = data["statement"], data["witness"]
        self._premises, self._unused = premises, set(premises)
        first = premises[0].fact if premises else None
        self._about = first if isinstance(first, Model) else None
        self.borrowed: set[str] = set()
        """Other kinds whose argument the witness uses, so that their theorems are named too."""

    @property
    def model(self) -> Model:
        """The model that this claim is about: its first premise."""
        if self._about is None:
            raise Rejected("its first premise is not a model")
        self._unused.discard(self._premises[0])
        return self._about

    def premises(self, kind: type[Fact]) -> list[Fact]:
        """The premises of a kind that are about this claim's model, or about none."""
        models = (None, self._about and self.model)
        return self._take(kind, [p for p in self._premises if p.about in models])

    def premises_about_any_model(self, kind: type[Fact]) -> list[Fact]:
        """All premises of a kind. The caller must see what each is about."""
        return self._take(kind, self._premises)

    def optional(self, kind: type[Fact]) -> Fact | None:
        """The only such premise, if there is one."""
        facts = self.premises(kind)
        require(len(facts) <= 1, f"it has more than one premise of the type {kind.__name__}")
        return facts[0] if facts else None

    def premise(self, kind: type[Fact]) -> Fact:
        """The only such premise."""
        if (fact := self.optional(kind)) is None:
            raise Rejected(f"it lacks a premise of the type {kind.__name__} about its model")
        return fact

    def answer(self) -> Verified:
        """The only premise, of any kind, for a claim that passes on the theorem of another."""
        require(len(self._premises) == 1, "it does not have just one premise")
        self._unused.clear()
        return self._premises[0]

    def _take(self, kind: type[Fact], among: list[Verified]) -> list[Fact]:
        self._unused -= {p for p in among if isinstance(p.fact, kind)}
        return [p.fact for p in among if isinstance(p.fact, kind)]

    def _verify(self, kind: str) -> Verified:
        fact = kinds.load(kind).verify(self)
        require(not self._unused, "a premise is of the wrong kind, or about another model")
        for field in self.statement.unread():
            raise Rejected(f"its statement has the unknown field {quoted(field)}")
        return Verified(kind, fact, self._about)


@dataclass(frozen=True)
class Theorem:
    """What a certificate proves, what that assumes, and the results that it takes as known."""

    statement: str
    assumes: list[str]
    trusts: list[str]


def verify(certificate: Data) -> Theorem:
    """The theorem of a certificate. Raises an exception unless every step is verified."""
    if "format" not in certificate or "claims" not in certificate:
        raise Unreadable("not a certificate: it lacks `format` or `claims`")
    if certificate["format"].integer() != 1:
        raise Unreadable("this checker reads only format 1")
    claims = certificate["claims"].items()
    if len(claims) > MAX_CLAIMS:
        raise Unreadable(f"there are more than {MAX_CLAIMS} claims")
    graph = _graph(claims)
    names = [claim["kind"].choice(kinds.NAMES) for claim in claims]
    _require_answer(names[-1], certificate)

    uses_grh = any("grh" in c["statement"] and c["statement"]["grh"].boolean() for c in claims)
    assumes = ["GRH"] if uses_grh else []
    stated = [name.text() for name in certificate["assumes"]]
    require(
        stated == assumes, f"the proof assumes {'GRH' if uses_grh else 'nothing'}: see `assumes`"
    )

    verified: dict[int, Verified] = {}
    used = {*names, *["grh"] * uses_grh}
    for data, name, (number, premises) in zip(claims, names, graph.items(), strict=True):
        try:
            claim = Claim(data, [verified[i] for i in premises])
            verified[number] = claim._verify(name)
        except Rejected as error:
            raise Rejected(f"claim {number} ({name}): {error}") from None
        used |= claim.borrowed
    statement = verified[list(graph)[-1]].conclude(certificate)
    for field in certificate.unread():
        raise Rejected(f"the last claim does not prove the field {quoted(field)}")
    return Theorem(statement, assumes, relied_on(used))


def _graph(claims: list[Data]) -> dict[int, list[int]]:
    """The ids of the premises of each claim. They come before it, and the last needs them all."""
    graph: dict[int, list[int]] = {}
    for claim in claims:
        number = claim["id"].integer(0, 2**63)
        premises = [premise.integer() for premise in claim["premises"]]
        require(number not in graph, f"two claims have the id {number}")
        require(all(i in graph for i in premises), f"claim {number} does not follow its premises")
        graph[number] = premises
    require(graph, "there are no claims")
    # Premises come first, so a claim that some other one cites is needed for the last.
    cited = {i for premises in graph.values() for i in premises}
    for number in list(graph)[:-1]:
        require(number in cited, f"claim {number} is not needed")
    return graph
