# SPDX-License-Identifier: GPL-2.0-only
"""The host: installing packages, running commands, and the cache."""

import atexit
import contextlib
import fcntl
import functools
import hashlib
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable, Iterator, List, Optional, Sequence, Set, Union

TOP = Path(__file__).resolve().parents[4]
TESTING = TOP / "tools/testing"
TESTS = TESTING / "tests"
CACHE = Path(os.environ.get("APA102_CACHE") or Path(
    os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache",
    "leds-apa102")).absolute()
JOBS = f"-j{os.cpu_count()}"

# Debian keeps depmod out of a plain user's path, and the flags of the make
# that started us would leak into kernel builds.
os.environ["PATH"] += ":/usr/sbin:/sbin"
for _name in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS"):
    os.environ.pop(_name, None)

# ccache compiles an object once for all copies of the sources, and repeats the
# compiler's warnings each time. Its links stand in for the compilers.
if "/usr/lib/ccache" not in os.environ["PATH"].split(":"):
    os.environ["PATH"] = f"/usr/lib/ccache:{os.environ['PATH']}"
os.environ.update(CCACHE_DIR=str(CACHE / "ccache"), CCACHE_MAXSIZE="500M",
                  CCACHE_BASEDIR=str(TOP), CCACHE_NOHASHDIR="1",
                  CCACHE_DEPEND="1")

Word = Union[str, Path]

_PRESENT: Set[str] = set()


class Failure(Exception):
    """A step failed, and the message says why."""


class Unavailable(Failure):
    """The board lacks what a test needs, so the test is skipped."""


def release() -> str:
    """Return the name of the host's release of Debian."""
    return platform.freedesktop_os_release().get("VERSION_CODENAME", "")


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def digest(*words: str) -> str:
    """Return a short name for an entry of the cache."""
    return hashlib.sha256(" ".join(words).encode()).hexdigest()[:8]


def _wait(child: "subprocess.Popen[bytes]", doing: str) -> None:
    """Wait behind one line of progress. On a terminal it counts seconds."""
    if not doing or not sys.stderr.isatty():
        if doing:
            say(f"{doing} ...")
        child.wait()
        return
    start = time.monotonic()
    try:
        while child.returncode is None:
            seconds = f" ... {time.monotonic() - start:.0f} s"
            room = shutil.get_terminal_size().columns - len(seconds) - 1
            print(f"\r{doing[:room]}{seconds}", end="", file=sys.stderr,
                  flush=True)
            with contextlib.suppress(subprocess.TimeoutExpired):
                child.wait(1)
    finally:
        print("\r\033[K", end="", file=sys.stderr, flush=True)


def run(*command: Word, cwd: Optional[Path] = None, doing: str = "") -> str:
    """Return a command's output. `doing` is shown while it runs."""
    with tempfile.TemporaryFile() as log:
        child = subprocess.Popen(command, cwd=cwd, stdin=subprocess.DEVNULL,
                                 stdout=log, stderr=log)
        _wait(child, doing)
        log.seek(0)
        output = log.read().decode(errors="replace")
    if child.returncode:
        line = " ".join(map(str, command))
        raise Failure(f"{line[:500]}{' ...' * (len(line) > 500)} failed:\n"
                      f"{output[-6000:]}")
    return output


@contextlib.contextmanager
def locked(name: str) -> Iterator[None]:
    """Keep two runs from working on one entry of the cache at once."""
    path = CACHE / "locks" / name.replace("/", "-")
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(name: str, make: Callable[[Path], object]) -> Path:
    """Return a folder of the cache, which `make` fills the first time."""
    folder = CACHE / name
    with locked(name):
        if not (folder / ".complete").exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(parents=True)
            make(folder)
            (folder / ".complete").touch()
    return folder


@functools.cache
def scratch() -> Path:
    """Return a folder that lasts as long as this process."""
    folder = tempfile.mkdtemp(prefix="apa102-")
    atexit.register(shutil.rmtree, folder)
    return Path(folder)


def _missing(packages: Sequence[str]) -> List[str]:
    if not _PRESENT.issuperset(packages):
        fields = "${db:Status-Status} ${Package} ${Provides}\n"
        for line in run("dpkg-query", "-W", "-f", fields).splitlines():
            if line.startswith("installed "):
                _PRESENT.update(line.replace(",", " ").split()[1:])
    return [name for name in packages if name not in _PRESENT]


def install(*packages: str) -> None:
    """Install those of the Debian packages that the host lacks."""
    if not _missing(packages):
        return
    # "apt-get update" would fail at once if another were running.
    with locked("host-packages"):
        missing = _missing(packages)
        if missing and subprocess.call([TESTING / "harness/apt-install.sh",
                                        *missing]):
            raise Failure(f"could not install {' '.join(missing)}")


def main(function: Callable[[], None]) -> None:
    """Run a program; a Failure ends it with its message and no traceback."""
    try:
        function()
    except Failure as failure:
        sys.exit(f"error: {failure}")
    except KeyboardInterrupt:
        sys.exit(130)
