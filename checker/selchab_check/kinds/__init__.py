"""One file for each kind of claim, with the name of that kind. No other kind is accepted.

A file opens with the statement that it verifies, and has

- `verify(claim)`, which returns the fact that later claims may use, or raises an exception;
- `QUESTIONS` and `conclude(fact, certificate)`, if it can be the last claim. That function compares
  the fields of the certificate with the fact, and returns the theorem in words. A field that it
  does not read is rejected.

`theorems.py` lists the results on which each kind relies.
"""

from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType

NAMES = frozenset(m.name for m in iter_modules(__path__) if not m.name.startswith("_"))


def load(name: str) -> ModuleType:
    """The file of a kind in `NAMES`."""
    return import_module(f"{__name__}.{name}")
