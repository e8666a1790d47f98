"""Checks one file, in a process of its own.

So the limits on time and memory hold even inside PARI, a crash is never a verdict of "verified",
and the PARI of a Sage session keeps its settings.
"""

import json
import os
import signal
from dataclasses import asdict, dataclass, field

from . import kinds
from .claims import verify
from .data import MAX_BYTES, parse
from .errors import GaveUp, Rejected, Unreadable
from .pari import PariError, pari

SECONDS = 600
MEGABYTES = 2048


@dataclass(frozen=True)
class Verdict:
    """The outcome for one file. Only the status "verified" comes with a theorem."""

    status: str
    """One of "verified", "rejected", "error" and "undecided"."""
    reason: str | None = None
    theorem: str | None = None
    assumes: list[str] = field(default_factory=list)
    trusts: list[str] = field(default_factory=list)


def check(
    path: str | os.PathLike[str], seconds: float = SECONDS, megabytes: int = MEGABYTES
) -> Verdict:
    """Checks a certificate within this time, and with this much room for PARI's stack."""
    if not (0 < seconds <= 10**8 and 16 <= megabytes <= 2**24):
        raise ValueError("the limits must be 0 < seconds <= 10^8 and 16 <= megabytes <= 2^24")
    # Once here, and not again in the process of each file.
    for name in kinds.NAMES:
        kinds.load(name)
    reader, writer = os.pipe()
    if (child := os.fork()) == 0:
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_REAL, seconds)
            with open(writer, "w") as pipe:
                json.dump(asdict(_check_here(path, megabytes)), pipe)
            os._exit(0)
        finally:
            os._exit(1)
    os.close(writer)
    try:
        with open(reader) as pipe:
            answer = pipe.read()
    except BaseException:
        os.kill(child, signal.SIGKILL)
        raise
    finally:
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if code == -signal.SIGALRM:
        return Verdict("undecided", f"the time limit of {seconds:g} s has passed")
    if code != 0 or not answer:
        return Verdict("undecided", f"the check ended with the status {code}; memory may be short")
    return Verdict(**json.loads(answer))


def configure(megabytes: int = MEGABYTES) -> None:
    """Gives PARI its stack, one thread and a fixed seed, and makes it prove its primes."""
    pari.default("debugmem", 0)
    pari.allocatemem(2**23, megabytes * 2**20, silent=True)
    pari.default("nbthreads", 1)
    pari.default("factor_proven", 1)
    pari.removeprimes(pari.addprimes())
    pari.setrand(1)


def _check_here(path: str | os.PathLike[str], megabytes: int) -> Verdict:
    try:
        with open(path, "rb") as file:
            certificate = parse(file.read(MAX_BYTES + 1))
        configure(megabytes)
        theorem = verify(certificate)
        return Verdict("verified", None, theorem.statement, theorem.assumes, theorem.trusts)
    except Rejected as error:
        return Verdict("rejected", str(error))
    except Unreadable as error:
        return Verdict("error", str(error))
    except OSError as error:
        return Verdict("error", error.strerror)
    except GaveUp as error:
        return Verdict("undecided", str(error))
    except MemoryError:
        return Verdict("undecided", "memory ran out")
    except PariError as error:
        return Verdict("undecided", f"PARI stopped: {str(error).splitlines()[0][:200]}")
    except Exception as error:
        return Verdict("undecided", f"the checker failed, please report it: {ascii(error)[:200]}")
