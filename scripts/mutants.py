"""Mutation testing with one build: every mutant of cargo-mutants sits behind a switch.

Each library test runs once without a mutant, to record its time and the switches that it reaches. A
mutant then meets the tests that reach it, until one fails. The outcomes are in
target/mutants/outcomes.tsv. Most survivors change only a heuristic or a message, so they are for
reading, and do not fail the run.
"""

import argparse
import hashlib
import json
import math
import os
import re
import resource
import signal
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import tree_sitter_rust
from source_copy import ROOT, write_copy
from tree_sitter import Language, Node, Parser

FOLDER = ROOT / "target/mutants"
COPY = FOLDER / "copy"
PARTS = {"ledger": "src/ledger/", "criterion": "src/selmer/criterion.rs", "methods": "src/methods/"}
MOST_BYTES = 4 << 30
SWITCH = """
/// The one of these mutants that is switched on, or 0.
fn mutant(answer: &std::sync::OnceLock<u64>, mutants: &[u64]) -> u64 {
    *answer.get_or_init(|| {
        if let Ok(path) = std::env::var("SELCHAB_REACHED") {
            let mut file = std::fs::File::options().append(true).open(path).unwrap();
            std::io::Write::write_all(&mut file, format!("{mutants:?}\\n").as_bytes()).unwrap();
        }
        let chosen = std::env::var("SELCHAB_MUTANT").map_or(0, |text| text.parse().unwrap());
        if mutants.contains(&chosen) { chosen } else { 0 }
    })
}
"""
ANSWER = b"{ static ANSWER: std::sync::OnceLock<u64> = std::sync::OnceLock::new(); &ANSWER }"
ITERATOR = b"std::convert::identity::<Box<dyn Iterator<Item = _>>>(Box::new({ %s }))"
# The expression that is switched as a whole. A body or a guard is one already.
EXPRESSIONS = {
    "BinaryOperator": {"binary_expression", "compound_assignment_expr", "let_chain"},
    "UnaryOperator": {"unary_expression"},
    "MatchArm": {"match_expression"},
    "StructField": {"struct_expression"},
}
# A constant has no switch, and some other mutants change a type. They are not run.
NO_SWITCH, UNVIABLE = "no switch", "unviable"
CAUGHT, TIMED_OUT = "caught", "timed out"
# No test reaches it; all that do pass; those that there was time for pass.
UNREACHED, SURVIVED, OUTLASTED = "unreached", "survived", "outlasted"


@dataclass
class Mutant:
    """The bytes `start` to `end` of `file` become `text`."""

    number: int
    name: str
    file: str
    function: str
    start: int
    end: int
    text: bytes
    arm: bytes
    outcome: str = ""
    caught_by: str = ""


@dataclass(frozen=True)
class Test:
    name: str
    seconds: float
    reaches: set[int]


def read_mutant(listed: dict[str, Any], source: bytes, tree: Node) -> Mutant:
    lines = source.splitlines(keepends=True)
    offsets = [0, *accumulate(map(len, lines))]
    start, end = (
        offsets[at["line"] - 1] + len(lines[at["line"] - 1].decode()[: at["column"] - 1].encode())
        for at in (listed["span"]["start"], listed["span"]["end"])
    )
    text, outcome = listed["replacement"].encode(), ""
    if kinds := EXPRESSIONS.get(listed["genre"]):
        node = tree.descendant_for_byte_range(start, end)
        while node and node.type not in kinds:
            node = node.parent
        if node and node.type != "let_chain":
            text = source[node.start_byte : start] + text + source[end : node.end_byte]
            start, end = node.start_byte, node.end_byte
        else:
            outcome = UNVIABLE if node else NO_SWITCH
    function = listed["function"] or {"function_name": "", "return_type": ""}
    # The number outlives changes elsewhere in the file.
    number = int(hashlib.sha256(re.sub("@@.*@@", "", listed["diff"]).encode()).hexdigest()[:15], 16)
    arm = b"(%s)"
    if listed["genre"] == "FnValue":
        arm = ITERATOR if function["return_type"].startswith("-> impl") else b"{ %s }"
    # The compiler would name only one of these in each round.
    if arm == ITERATOR and b"leak" in text or not listed["function"]:
        outcome = NO_SWITCH
    place = (listed["name"], listed["file"], function["function_name"], start, end)
    return Mutant(number, *place, text, arm, outcome)


def list_mutants() -> list[Mutant]:
    files = [f"--file={path}{'**' * path.endswith('/')}" for path in PARTS.values()]
    command = ["cargo", "mutants", "--list", "--json", "--exclude=**/*tests.rs", *files]
    listed = json.loads(subprocess.check_output(command, cwd=ROOT))
    parser = Parser(Language(tree_sitter_rust.language()))
    sources = {each["file"]: (ROOT / each["file"]).read_bytes() for each in listed}
    trees = {file: parser.parse(source).root_node for file, source in sources.items()}
    return [read_mutant(each, sources[each["file"]], trees[each["file"]]) for each in listed]


def with_switches(source: bytes, start: int, end: int, mutants: list[Mutant]) -> bytes:
    """This stretch of the source, with marks that tell whom to blame for a compiler's error."""
    text, mutants = b"", sorted(mutants, key=lambda each: (each.start, -each.end))
    while mutants:
        first = mutants[0]
        here = [each for each in mutants if (each.start, each.end) == (first.start, first.end)]
        inside = [each for each in mutants[len(here) :] if each.end <= first.end]
        arm = first.arm
        arms = b"0 => %s," % (arm % with_switches(source, first.start, first.end, inside))
        for each in here:
            pattern = b"_" if each is here[-1] else b"%d" % each.number
            arms += b"/*<%d*/ %s => %s, /*>*/" % (each.number, pattern, arm % each.text)
        numbers = str([each.number for each in here]).encode()
        switch = b"match crate::mutant(%s, &%s) { %s }" % (ANSWER, numbers, arms)
        # As a statement a match needs no semicolon, and as an operand it needs brackets.
        switch = switch if source.startswith(b"match ", first.start) else b"(%s)" % switch
        text += source[start : first.start] + b"/*<%s*/%s/*>*/" % (numbers, switch)
        start, mutants = first.end, mutants[len(here) + len(inside) :]
    return text + source[start:end]


def blame(error: dict[str, Any]) -> dict[int, str]:
    """The mutant in which an error lies, or else those of the nearest switch around it."""
    marks: list[Any] = []
    for span in error["spans"]:
        while span["expansion"]:
            span = span["expansion"]["span"]
        before = (COPY / span["file_name"]).read_bytes()[: span["byte_start"]]
        around: list[int | list[int]] = []
        for mark in re.findall(rb"/\*<(.*?)\*/|/\*>\*/", before):
            around = [*around, json.loads(mark)] if mark else around[:-1]
        marks += around[-1:]
    if numbers := [mark for mark in marks if isinstance(mark, int)]:
        return {numbers[0]: NO_SWITCH if "incompatible types" in error["message"] else UNVIABLE}
    return dict.fromkeys(marks[0] if marks else [], NO_SWITCH)


def build(mutants: list[Mutant]) -> str:
    """The program of the library's tests, with all the mutants that compile."""
    command = ["cargo", "test", "--lib", "--no-run", "--locked", "--quiet", "--message-format=json"]
    command.append("--config=profile.dev.package.selmer-chabauty.opt-level=1")
    while True:
        changed = {}
        for file in {each.file for each in mutants}:
            source = (ROOT / file).read_bytes()
            kept = [m for m in mutants if m.file == file and m.outcome not in (UNVIABLE, NO_SWITCH)]
            changed[file] = with_switches(source, 0, len(source), kept)
        write_copy(COPY, changed, SWITCH)
        output = subprocess.run(command, cwd=COPY, stdout=subprocess.PIPE).stdout
        records = [json.loads(line) for line in output.splitlines()]
        if records and records[-1].get("success"):
            return next(str(each["executable"]) for each in records if each.get("executable"))
        messages = [each["message"] for each in records if "message" in each]
        errors = [message for message in messages if message["level"] == "error"]
        blamed = {number: why for error in errors for number, why in blame(error).items()}
        if not blamed:
            sys.exit("".join(error["rendered"] for error in errors))
        for each in mutants:
            each.outcome = blamed.get(each.number, each.outcome)
        save(mutants)


def run(program: str, test: str, seconds: float, switch: dict[str, str]) -> tuple[str, float]:
    """How a test ends, and its CPU time. Each gp inherits the limits, and ends with the test."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (math.ceil(seconds), math.ceil(seconds) + 1))
        signal.setitimer(signal.ITIMER_PROF, seconds)
        signal.alarm(10 * math.ceil(seconds))

    settings = {"RUST_BACKTRACE": "0", "RAYON_NUM_THREADS": "1", "SELCHAB_GP_MEMORY": "1024"}
    before = sum(os.times()[2:4])
    code = subprocess.run(
        [program, "--exact", test],
        cwd=COPY,
        env=os.environ | settings | switch,
        preexec_fn=limit,
        capture_output=True,
    ).returncode
    is_late = -code in (signal.SIGPROF, signal.SIGXCPU, signal.SIGALRM)
    outcome = TIMED_OUT if is_late else CAUGHT if code else SURVIVED
    return outcome, sum(os.times()[2:4]) - before


def measure(program: str, known: dict[str, Any]) -> list[Test]:
    """The default tests. Those that are not `known` run without a mutant, and are added there."""
    command = [program, "--list", "--format=terse"]
    listed, slow = (
        set(re.findall("(.*): test", subprocess.check_output(command + flags, text=True)))
        for flags in ([], ["--ignored"])
    )
    for name in sorted(listed - slow - set(known)):
        with tempfile.NamedTemporaryFile() as reached:
            outcome, seconds = run(program, name, 120, {"SELCHAB_REACHED": reached.name})
            known[name] = [seconds, [number for line in reached for number in json.loads(line)]]
        if outcome != SURVIVED:
            print(f"Left out, since it fails without a mutant: {name}", flush=True)
            known[name] = [seconds, []]
    return [Test(name, known[name][0], set(known[name][1])) for name in sorted(listed - slow)]


def try_mutant(mutant: Mutant, program: str, tests: list[Test], allowance: float) -> None:
    mutant.outcome = SURVIVED if tests else UNREACHED
    for test in tests:
        if test.seconds > allowance and test is not tests[0]:
            mutant.outcome = OUTLASTED
            continue
        switch = {"SELCHAB_MUTANT": str(mutant.number)}
        outcome, seconds = run(program, test.name, 0.3 + 3 * test.seconds, switch)
        if outcome != SURVIVED:
            mutant.outcome, mutant.caught_by = outcome, test.name
            return
        allowance -= seconds


def in_order(tests: list[Test], mutant: Mutant, mutants: list[Mutant]) -> list[Test]:
    """The tests that reach a mutant: first the quick, those beside it, and those that have caught
    its neighbours."""
    module = "::".join(mutant.file.removesuffix(".rs").split("/")[1:3]).removesuffix("::mod")
    promise: dict[str, int] = defaultdict(int)
    for other in mutants:
        if other.file == mutant.file:
            promise[other.caught_by] += 5 if other.function == mutant.function else 1

    def cost(test: Test) -> float:
        is_beside = test.name.startswith(module)
        return (test.seconds + 0.01) / (1 + 4 * is_beside + min(promise[test.name], 15))

    return sorted((test for test in tests if mutant.number in test.reaches), key=cost)


def save(mutants: list[Mutant]) -> None:
    rows = (f"{each.outcome}\t{each.name}\t{each.caught_by}\t{each.number}\n" for each in mutants)
    (FOLDER / "outcomes.tsv").write_text("".join(rows))


def main() -> None:
    parser = argparse.ArgumentParser("scripts/test-mutants", description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="a regex for names of mutants")
    parser.add_argument("--seconds", type=float, default=5, help="of tests for each mutant (5)")
    parser.add_argument("--again", action="store_true", help="take only those not yet caught")
    options = parser.parse_args()
    FOLDER.mkdir(parents=True, exist_ok=True)
    mutants = list_mutants()
    if options.again:
        rows = [line.split("\t") for line in (FOLDER / "outcomes.tsv").read_text().splitlines()]
        earlier = {int(number): (outcome, test) for outcome, _, test, number in rows}
        for each in mutants:
            each.outcome, each.caught_by = earlier.get(each.number, (each.outcome, ""))
    program = build(mutants)

    record, numbers = FOLDER / "tests.json", {each.number for each in mutants}
    known = json.loads(record.read_text()) if options.again and record.exists() else {}
    # A test is measured again if code that it reaches has changed.
    known = {name: entry for name, entry in known.items() if numbers.issuperset(entry[1])}
    tests = measure(program, known)
    record.write_text(json.dumps(known))

    settled = (UNVIABLE, NO_SWITCH, CAUGHT, TIMED_OUT)
    for each in mutants:
        if each.outcome not in settled and re.search(options.pattern, each.name):
            try_mutant(each, program, in_order(tests, each, mutants), options.seconds)
            save(mutants)
            if each.outcome not in settled:
                print(f"{each.outcome}: {each.name}", flush=True)
    for part, path in PARTS.items():
        counts = Counter(m.outcome or "not run" for m in mutants if m.file.startswith(path))
        print(f"{part}: {counts.total()} mutants, {dict(counts.most_common())}")


if __name__ == "__main__":
    main()
