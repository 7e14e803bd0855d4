# SPDX-License-Identifier: GPL-2.0-only
"""Builds for the board. They use a copy, so the checkout stays clean."""

import functools
import re
import shlex
import shutil
import tempfile
from pathlib import Path
from typing import Dict, Iterable, List, Mapping, Sequence, Tuple

from . import host
from .kernel import Kernel

SOURCES = ("Kbuild", "Makefile", "drivers", "include", "kunit", "packaging",
           "dts", "tools")
# Not copied: the products of a build, and the test code that runs on the host
NO_SOURCE = re.compile(r"\.(o|ko|mod|mod\.c|cmd|d|a|dtbo|pyc|symvers|order)$|"
                       r"^packaging/out/|/\.build/|"
                       r"^tools/testing/(?!harness/(modules|guest)/)")
# W=1 would run kernel-doc on each file in each build. make lint does so once.
NO_KERNEL_DOC = "cmd_checkdoc="
CC = "aarch64-linux-gnu-gcc"
# A compiler and its C library, by word size. Every 32-bit Pi runs armel.
TOOLCHAINS = {64: ("aarch64-linux-gnu", "libc6-dev-arm64-cross"),
              32: ("arm-linux-gnueabi", "libc6-dev-armel-cross")}

# What a source file of the tools needs, when it is compiled in the top folder
TOOL_FLAGS = "-D_GNU_SOURCE", "-Itools/lib", "-Iinclude/uapi"


def sources(*tops: str) -> Dict[str, Path]:
    """Return the checkout's source files, by their paths within it."""
    paths = {str(path.relative_to(host.TOP)): path for top in tops
             for path in [host.TOP / top, *(host.TOP / top).rglob("*")]}
    return {name: path for name, path in paths.items()
            if not NO_SOURCE.search(name) and path.is_file() and
            not path.read_bytes().startswith(b"\x7fELF")}


def mirror(files: Mapping[str, Path], folder: Path) -> None:
    """Copy what has changed, and remove the copies of files that are gone."""
    record = folder / ".mirrored"
    for name, path in files.items():
        copy = folder / name
        if not copy.exists() or copy.read_bytes() != path.read_bytes():
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.unlink(missing_ok=True)
            shutil.copy(path, copy)
    if record.exists():
        for name in set(record.read_text().splitlines()) - set(files):
            (folder / name).unlink(missing_ok=True)
    record.write_text("\n".join(files))


def workspace(name: str, *flags: str) -> Path:
    """Return a mirror of the sources; each set of make flags has its own."""
    checkout = host.digest(str(host.TOP))
    folder = host.CACHE / "build" / checkout / (
        f"{name}-{host.digest(*flags)}" if flags else name)
    with host.locked(f"copy-{checkout}"):
        mirror(sources(*SOURCES), folder)
    return folder


def make(folder: Path, *arguments: host.Word) -> None:
    """Run make. Any output, such as a warning, counts as a failure."""
    with host.locked(str(folder.relative_to(host.CACHE))):
        complaints = host.run("make", "-s", host.JOBS, *arguments)
        if complaints:
            # Otherwise the next run would compile nothing, and pass.
            for stale in folder.rglob("*.o"):
                stale.unlink()
            raise host.Failure(f"the build warns:\n{complaints}")


@functools.cache
def driver(kernel: Kernel, *flags: str) -> Path:
    """Return leds-apa102.ko, built as a user builds it with these flags."""
    # C=2 adds sparse, and changes no object.
    folder = workspace(kernel.root.name,
                       *(flag for flag in flags if flag != "C=2"))
    coverage = ["GCOV_PROFILE=y"] if kernel.name == "debug" else []
    make(folder, "-C", folder, "modules", f"KDIR={kernel.headers}", "W=1",
         NO_KERNEL_DOC, *kernel.make_flags, *coverage, *flags)
    return folder / "leds-apa102.ko"


@functools.cache
def modules(kernel: Kernel, source: str, *flags: str) -> List[Path]:
    """Return the modules of one folder of the sources."""
    folder = workspace(kernel.root.name) / source
    make(folder, "-C", kernel.headers, f"M={folder}", "modules", "W=1",
         *kernel.make_flags, *flags)
    return sorted(folder.glob("*.ko"))


def _cross(folder: str, bits: int, *flags: str) -> Tuple[Path, List[str]]:
    """Return a folder to build programs in, and the arguments for make."""
    triplet, library = TOOLCHAINS[bits]
    host.install("make", "ccache", f"gcc-{triplet}", library)
    there = workspace(f"programs-{bits}", *flags) / folder
    return there, ["-C", str(there), f"CC={triplet}-gcc", "CFLAGS=-O2",
                   "LDFLAGS=-static", *flags]


def pkg_config(root: Path) -> str:
    """Return the make flag that finds the libraries below `root`."""
    host.install("pkgconf")
    return (f"PKG_CONFIG=env PKG_CONFIG_SYSROOT_DIR={root} PKG_CONFIG_LIBDIR="
            f"{next(root.glob('usr/lib/*/pkgconfig'))} pkg-config")


@functools.cache
def tool(name: str, *flags: str, bits: int = 64) -> Path:
    """Return the folder of tools/NAME, built for the board, statically."""
    folder, arguments = _cross(f"tools/{name}", bits, *flags)
    make(folder, *arguments)
    return folder


def install(name: str, root: Path, *flags: str) -> None:
    """Install tools/NAME for the 64-bit board, where a package would."""
    folder, arguments = _cross(f"tools/{name}", 64, *flags)
    make(folder, *arguments, "install", f"DESTDIR={root}", "PREFIX=/usr",
         "UDEVDIR=/usr/lib/udev/rules.d", "UNITDIR=/usr/lib/systemd/system")


@functools.cache
def programs(bits: int = 64) -> List[Path]:
    """Return the static programs that go on the board."""
    guest, arguments = _cross("tools/testing/harness/guest", bits)
    # The benchmark's program has arm64 assembly in it.
    found = [path.with_suffix("") for path in guest.glob("*.c")
             if bits == 64 or not path.name.startswith("bench")]
    make(guest, *arguments, "CFLAGS=-O2 -Wall -Wextra", "--eval",
         f"all: {' '.join(map(str, found))}")
    return [*found, tool("apa102ctl", bits=bits) / "apa102ctl"]


def objects(compiler: Sequence[str], files: Iterable[Path],
            folder: Path) -> List[Path]:
    """Compile files that may use the tools' library into `folder`.

    Each has a command of its own, since ccache can keep no other kind.
    """
    host.install("ccache")
    made: List[Path] = []
    for file in files:
        made.append(folder / f"{len(made)}-{file.stem}.o")
        host.run(*compiler, *TOOL_FLAGS, "-MD", "-c", "-o", made[-1], file,
                 cwd=host.TOP)
    return made


@functools.cache
def program(source: Path, built: Path, *flags: str) -> Path:
    """Build a test's C file like the tool in `built`, and with its objects.

    `flags` go to the linker.
    """
    def recorded(*variables: str) -> List[str]:
        return [word for name in variables for word in
                shlex.split((built / ".build/last" / name).read_text())]

    out = Path(tempfile.mkdtemp(dir=host.scratch()))
    compiler = recorded("CC", "CFLAGS")
    own = objects([*compiler, "-Wall", "-Wextra", "-Werror",
                   f"-Itools/{built.name}", f"-I{host.TESTS / 'native'}",
                   *recorded("TOOL_CFLAGS")], [source], out)
    # From an archive, the linker takes only what is called, so not main().
    host.run("ar", "qcsT", out / "tool.a",
             *(built / name for name in recorded("OBJECTS")))
    host.run(*compiler, *flags, "-o", out / source.stem, *own, out / "tool.a",
             *recorded("LDFLAGS", "TOOL_LIBS"), "-lm")
    return out / source.stem


@functools.cache
def overlay(name: str) -> Path:
    """Return one of the overlays that are shipped."""
    host.install("make", "device-tree-compiler")
    folder = workspace("overlays")
    make(folder, "-C", folder, f"dts/{name}.dtbo")
    return folder / f"dts/{name}.dtbo"
