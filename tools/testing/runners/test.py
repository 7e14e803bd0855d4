# SPDX-License-Identifier: GPL-2.0-only
"""make test and make check: install pytest and run it with the arguments."""

import os
import sys
from pathlib import Path
from typing import List, Sequence

from board import host

# Names that stand for several folders or files of tests/
GROUPS = {
    "system": ["driver/system", "manual", "demo",
               "apa102-spidev/test_spidev_kernels.py"],
    "unit": ["harness", "apa102-ledmap", "driver/debug/test_kunit.py"],
    "ctl": ["apa102ctl"],
    "checked": ["driver/debug", "driver/test_builds.py"],
    "spidev_service": ["apa102-spidev"],
}
DEFAULT = ["pi/test_pi_3.py", "native", "driver/debug/test_kunit.py",
           "system", "ctl"]
# Most tests keep only one of a board's two cores busy.
TWO_BOARDS = ["-n2"]
# After these options comes a word that may look like a folder, but is none.
EXPRESSIONS = "-k", "-m"


def paths(word: str) -> List[str]:
    """Return the paths within tests/ that a word names, if it names any.

    A word is a path from tests/ or from tools/testing, one of GROUPS, or a
    file of a group, such as system/test_frames.py. "::NAME" may follow.
    Each path also stands for the same path within native/.
    """
    name, colons, test = word.partition("::")
    group, _, file = os.path.normpath(name).partition("/")
    if group == "tests":
        found = [Path(file)]
    elif group not in GROUPS:
        found = [Path(name)] if name else []
    elif file:
        found = [Path(path) if Path(path).name == file else Path(path, file)
                 for path in GROUPS[group]]
    else:
        found = list(map(Path, GROUPS[group]))
    return [f"{path}{colons}{test}" for one in found
            for path in (one, "native" / one)
            if os.path.exists(host.TESTS / path)]


def within(path: str, folders: Sequence[str]) -> bool:
    return any(Path(path.partition("::")[0]).is_relative_to(folder)
               for folder in folders)


def pytest_arguments(words: List[str],
                     default: Sequence[str] = DEFAULT) -> List[str]:
    """Spell out the paths, and add the default tests if none are named."""
    options: List[str] = []
    chosen: List[str] = []
    for before, word in zip(["", *words], words):
        option, _, value = word.partition("=")
        if before in ("--ignore", "--deselect") and paths(word):
            options[-1:] = [f"{before}={path}" for path in paths(word)]
        elif option in ("--ignore", "--deselect") and paths(value):
            options += [f"{option}={path}" for path in paths(value)]
        elif before not in EXPRESSIONS and paths(word):
            chosen += paths(word)
        else:
            options.append(word)
    chosen = chosen or [path for name in default for path in paths(name)]
    # pytest would run a path that is named, even within one that it ignores,
    # and run it twice within another that is named.
    ignored = [option.removeprefix("--ignore=") for option in options
               if option.startswith("--ignore=")]
    return [path for path in dict.fromkeys(chosen) if not within(
        path, [*ignored, *(set(chosen) - {path})])] + options


def pytest(arguments: List[str]) -> None:
    host.install("python3-pytest", "python3-pytest-xdist")
    os.chdir(host.TESTS)
    os.environ["PYTHONDONTWRITEBYTECODE"] = "1"
    os.execv("/usr/bin/python3",
             ["/usr/bin/python3", "-m", "pytest", *arguments])


def main() -> None:
    pytest(pytest_arguments(sys.argv[1:] or TWO_BOARDS))
