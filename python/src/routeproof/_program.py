"""Finds the program, and runs its commands."""

import os
import subprocess
from collections.abc import Sequence

from ._errors import Error, InputError

BAD_INPUT = 2
# Keeps Windows from opening a console for the program, and from passing Ctrl-C to it.
CREATION_FLAGS: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)


def program() -> str:
    """The path of the routeproof program inside this package."""
    name = "routeproof.exe" if os.name == "nt" else "routeproof"
    path = os.path.join(os.path.dirname(os.path.abspath(__file__)), "bin", name)
    if not os.path.isfile(path):
        raise Error(f"the package lacks its program, {path}; install it again with pip")
    return path


def run(arguments: Sequence[str], stdin: str) -> str:
    """Runs a command, and returns its output."""
    done = subprocess.run(
        [program(), *arguments], input=stdin, capture_output=True, encoding="utf-8", creationflags=CREATION_FLAGS
    )
    if done.returncode != 0:
        raise failure(done.returncode, done.stderr)
    return done.stdout


def failure(exit_code: int, stderr: str) -> Error:
    """The error for a program that ended with this code and these words."""
    message = stderr.strip().removeprefix("routeproof: ").split("\nSee 'routeproof")[0]
    crashed = "\ngoroutine " in stderr  # Go's runtime also exits with 2.
    if exit_code == BAD_INPUT and not crashed:
        return InputError(message)
    return Error(message or f"the routeproof program ended with code {exit_code}")
