"""Runs ruff on all Python files and mypy on the sources. With --fix, ruff rewrites what it can."""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TOOLS = ["ruff==0.17.8", "mypy==2.5.0"]


def tool_python() -> Path:
    """The interpreter of a venv under target/ that holds the pinned tools."""
    home = ROOT / "target" / "python-tools"
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamp = home / "installed"
    wanted = " ".join([sys.version, *TOOLS])
    if not stamp.exists() or stamp.read_text() != wanted:
        venv.create(home, clear=True, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *TOOLS], check=True)
        stamp.write_text(wanted)
    return python


def main() -> int:
    python = tool_python()
    fix = "--fix" in sys.argv
    sources = [str(path) for path in sorted([*ROOT.glob("*/src/main/resources/**/*.py"), *ROOT.glob(".ci/*.py")])]
    commands = [
        ["ruff", "format", *([] if fix else ["--check"]), "."],
        ["ruff", "check", *(["--fix"] if fix else []), "."],
        ["mypy", *sources],
    ]
    return max(subprocess.run([python, "-m", *command], cwd=ROOT, check=False).returncode for command in commands)


if __name__ == "__main__":
    sys.exit(main())
