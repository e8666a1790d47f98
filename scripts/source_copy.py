"""A copy of the project with faults in it, of which an environment variable switches on one."""

import subprocess
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def write_copy(folder: Path, changed: Mapping[str, bytes], switch: str) -> None:
    """Copies the project with the files `changed`, and with `switch` added to its library."""
    command = ["git", "ls-files", "--cached", "--others", "--exclude-standard"]
    for path in folder.glob("src/**/*.rs"):
        if not (ROOT / path.relative_to(folder)).exists():
            path.unlink()
    for name in subprocess.check_output(command, cwd=ROOT, text=True).splitlines():
        if not (ROOT / name).is_file():
            continue
        text = changed.get(name) or (ROOT / name).read_bytes()
        text += switch.encode() if name == "src/lib.rs" else b""
        # A file that is left alone is not compiled again.
        if not (folder / name).exists() or (folder / name).read_bytes() != text:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(text)
