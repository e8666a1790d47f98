"""The command, on good, damaged and hostile files."""

import ast
import json
import os
import re
import resource
import subprocess
import sys
from pathlib import Path

import pytest
from forging import changed
from stored import FOLDER, claims_of, load, theorem

import selchab_check
from selchab_check import check, data, kinds, theorems, verdict
from selchab_check.cli import main
from selchab_check.errors import Rejected
from selchab_check.pari import X

GOOD = FOLDER / "two-covers.json"
TEXT = json.dumps(load("two-covers"))
SOURCES = list(Path(selchab_check.__file__).parent.rglob("*.py"))
DOCS = Path(__file__).parents[2] / "docs"

UNREADABLE = {
    "empty": ("", "not JSON"),
    "cut": (TEXT[:200], "not JSON"),
    "list": ("[1]", "not a JSON object"),
    "other": ('{"status": "proved"}', "not a certificate"),
    "later": (TEXT.replace('"format": 1', '"format": 2'), "only format 1"),
    "twice": (TEXT.replace("{", '{"points": [],', 1), "same key twice"),
    "nan": (TEXT.replace('"d": 1', '"d": NaN'), "not written as an integer"),
    "float": (TEXT.replace('"d": 1', '"d": 1e999999999'), "not written as an integer"),
    "deep": ("[" * 10**6, "nested"),
    "deep after a quote": ('{"a\\"": ' + "[" * 99 + "]" * 99 + "}", "nested"),
    "wide": ("[" + "[]," * data.MAX_VALUES + "0]", "commas"),
    "long number": (TEXT.replace('"d": 1', '"d": ' + "9" * 10**6), "digits"),
    "long string": (TEXT.replace('"d": 1', '"d": "' + "9" * 10**6 + '"'), "digits"),
    "high degree": (TEXT.replace('"h": []', f'"h": {[1] * 9999}'), "coefficients"),
}


def write(folder, content):
    path = folder / "proof.json"
    path.write_text(content if isinstance(content, str) else json.dumps(content))
    return path


@pytest.mark.parametrize("name", UNREADABLE)
def test_an_unreadable_file(name, tmp_path):
    content, reason = UNREADABLE[name]
    result = check(write(tmp_path, content))
    assert (result.status, result.theorem) == ("error", None) and reason in result.reason


@pytest.mark.parametrize("value", ["true", '" 1"', '"1_0"', '"\\u0661"', '"1/0"', '"+1"', "[1]"])
def test_only_plain_numbers_are_numbers(value):
    with pytest.raises(Rejected, match="not a rational number"):
        theorem(json.loads(TEXT.replace('"d": 1', f'"d": {value}')))


def test_a_number_may_be_longer_than_python_likes():
    assert data.parse(b'{"n": "-1%s/5"}' % (b"0" * 9000))["n"].rational() == -2 * 10**8999


def test_no_text_reaches_the_parser_of_pari(tmp_path):
    canary = tmp_path / "canary"
    command = json.dumps(f'write("{canary}",1)')
    for match in re.finditer(r'"[^"]*"(?!:)(?=[],}])|(?<=[ [])-?\d+(?=[],}])', TEXT):
        with pytest.raises(Rejected):
            theorem(json.loads(TEXT[: match.start()] + command + TEXT[match.end() :]))
    assert not canary.exists()


@pytest.mark.parametrize(
    ("name", "kind", "changes", "reason"),
    [
        ("gfe-7", "square_classes", {"statement.field": [3**400 + 2, 1, 0, 1]}, "class group"),
        ("gfe-7", "square_classes", {"statement.field": [3**40 + 2, 1, 0, 1]}, "without GRH"),
        ("rank-zero", "torsion", {"witness.primes": [1048573]}, "#J(F_1048573)"),
    ],
)
def test_a_step_that_is_out_of_reach_is_not_begun(name, kind, changes, reason, tmp_path):
    if kind == "square_classes":
        changes = changes | {"statement.characters": [], "statement.basis": []}
    result = check(write(tmp_path, changed(name, kind, changes)), seconds=10)
    assert result.status == "undecided" and reason in result.reason


def test_the_graph_is_checked():
    def reason(edit):
        certificate = load("two-covers")
        edit(certificate["claims"], certificate["claims"][-1])
        with pytest.raises(Rejected) as error:
            theorem(certificate)
        return str(error.value)

    assert "no claims" in reason(lambda claims, _: claims.clear())
    assert "not follow" in reason(lambda claims, _: claims.reverse())
    assert "not follow" in reason(lambda _, last: last["premises"].append(last["id"]))
    assert "have the id" in reason(lambda claims, _: claims.insert(0, claims[0]))
    assert "not needed" in reason(lambda claims, _: claims.insert(0, claims[0] | {"id": 99}))
    assert "known name" in reason(lambda claims, _: claims[1].update(kind="trusted"))
    assert "known name" in reason(lambda claims, _: claims[1].update(kind="__init__"))
    assert "not the answer" in reason(lambda claims, _: claims.pop())
    assert "unknown field" in reason(lambda _, last: last["statement"].update(closed=[]))
    assert "wrong kind" in reason(lambda claims, last: last["premises"].append(claims[1]["id"]))

    def about_a_twin(claims, last):
        claims.insert(0, claims[0] | {"id": 99})
        last["premises"][0] = 99

    assert "left open" in reason(about_a_twin)


def test_grh_is_derived():
    certificate = load("two-covers")
    assert theorem(certificate).assumes == []
    claims_of(certificate, "square_classes")[0]["statement"]["grh"] = True
    with pytest.raises(Rejected, match="assumes GRH"):
        theorem(certificate)
    assert theorem(certificate | {"assumes": ["GRH"]}).assumes == ["GRH"]


@pytest.mark.parametrize(
    ("name", "argument"),
    [("coleman-odd", "logarithms"), ("rank-zero", "group law"), ("rank-zero", "rank bound")],
)
def test_an_unrefereed_argument_is_printed_with_the_theorem(name, argument):
    assert any(argument in line and "unrefereed" in line for line in theorem(load(name)).trusts)


@pytest.mark.parametrize(("name", "named"), [("rank-zero-height", True), ("rank-zero", False)])
def test_the_theorems_behind_a_witness_are_printed(name, named):
    assert any("naive height" in line for line in theorem(load(name)).trusts) == named


def test_exit_codes_and_output(tmp_path, capsys):
    wrong = write(tmp_path, load("two-covers") | {"curve": "y^2 = x^6 + 1\x1b"})
    assert main([str(GOOD)]) == 0
    assert "Theorem: The curve y^2 = 2*x^6 + x + 2 has no rational point" in capsys.readouterr().out
    assert main([str(GOOD), str(tmp_path / "missing")]) == 2
    assert main([str(GOOD), "--time-limit", "0.000001"]) == 3
    (tmp_path / "nothing").mkdir()
    assert main([str(tmp_path / "nothing")]) == 2
    capsys.readouterr()
    assert main(["--json", str(GOOD), str(tmp_path), str(tmp_path / "missing")]) == 1
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [line["status"] for line in lines] == ["verified", "rejected", "error"]
    assert lines[1]["file"] == str(wrong) and lines[1]["reason"] and not lines[1]["theorem"]


@pytest.mark.parametrize(
    "fault",
    [
        lambda _: verdict.pari.matid(10**5),
        lambda _: verdict.pari(1) / 0,
        lambda _: [][0],
        lambda _: os._exit(0),
        lambda _: os.kill(os.getpid(), 9),
    ],
)
def test_a_fault_is_undecided(fault, monkeypatch):
    monkeypatch.setattr(kinds.load("two_covers"), "verify", fault)
    assert check(GOOD, megabytes=32).status == "undecided"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_under_a_cap_on_memory(tmp_path):
    hungry = write(tmp_path, '{"claims": [' + "{}," * 3_900_000 + "{}]}")
    run = subprocess.run(
        [sys.executable, "-m", "selchab_check", "--json", GOOD, hungry, "/dev/zero"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (300 * 2**20,) * 2),
        capture_output=True,
    )
    good, *bad = [json.loads(line)["status"] for line in run.stdout.splitlines()]
    assert good == "verified" and len(bad) == 2 and set(bad) <= {"error", "undecided"}


def nodes():
    return [node for source in SOURCES for node in ast.walk(ast.parse(source.read_text()))]


def test_nothing_is_imported_but_cypari2():
    modules = {a.name for n in nodes() if isinstance(n, ast.Import) for a in n.names}
    modules |= {n.module for n in nodes() if isinstance(n, ast.ImportFrom) and n.level == 0}
    assert {module.split(".")[0] for module in modules} - sys.stdlib_module_names == {"cypari2"}
    assert "subprocess" not in modules
    assert not {n.id for n in nodes() if isinstance(n, ast.Name)} & {"eval", "exec"}


def test_the_manual_lists_the_functions_of_pari_and_the_kinds():
    page = (DOCS / "certificates.md").read_text()
    attributes = [n for n in nodes() if isinstance(n, ast.Attribute)]
    used = {n.attr for n in attributes if isinstance(n.value, ast.Name) and n.value.id == "pari"}
    # Each function is also a method of PARI's objects. These few are namesakes on other objects.
    methods = {n.attr for n in attributes if hasattr(X, n.attr) and not n.attr.startswith("_")}
    used |= methods - {"digits", "disc", "exp", "exponent", "log", "shift", "taylor", "theta"}
    table = page.split("### PARI")[1].split("###")[0]
    rows = "".join(line for line in table.splitlines() if line.startswith("|"))
    assert set(re.findall(r"`(\w+)`", rows)) == used
    listed = page.split("## The kinds")[1].split("## ")[0]
    assert set(re.findall(r"`(\w+)`", listed)) == kinds.NAMES


@pytest.mark.parametrize("title", ["Published", "Unrefereed"])
def test_the_manual_lists_the_theorems_with_their_kinds(title):
    table = (DOCS / "certificates.md").read_text().split(f"| {title} | Used by |\n|---|---|\n")[1]
    rows = [row.split(" | ")[1] for row in table.split("\n\n")[0].splitlines()]
    users = [text.split() for text in getattr(theorems, title.upper()).values()]
    assert [re.findall(r"`(\w+)`", row) for row in rows] == users
    assert set(sum(users, [])) <= kinds.NAMES | {"grh"}
