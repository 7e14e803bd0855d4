# SPDX-License-Identifier: GPL-2.0-only
"""Find which source file uses which, and check that the uses go one way."""

import graphlib
import os
import re
import shlex
import tempfile
from pathlib import Path
from typing import Dict, List, Mapping, Sequence, Set

from board import build, host, kernel

# For each file, the files that it uses, and the symbols it takes from each
Uses = Dict[str, Dict[str, List[str]]]


def symbols(path: Path, kind: str) -> Set[str]:
    """The host's nm reads the symbols of any machine's ELF files."""
    lines = host.run("nm", "--extern-only", "--portability", "--quiet", kind,
                     path).splitlines()
    return {line.split()[0] for line in lines}


def uses(objects: Mapping[str, Path]) -> Uses:
    """`objects` has the object file of each source file of one program."""
    homes = {symbol: name for name, path in objects.items()
             for symbol in symbols(path, "--defined-only")}
    found: Uses = {name: {} for name in objects}
    for name, path in objects.items():
        for symbol in sorted(symbols(path, "--undefined-only") & set(homes)):
            found[name].setdefault(homes[symbol], []).append(symbol)
    return found


def top_down(found: Uses) -> List[str]:
    """Return the files, each before those that it uses. Fail on a cycle."""
    if not any(found.values()):
        raise host.Failure("no object uses another: these are the wrong files")
    try:
        return list(graphlib.TopologicalSorter(found).static_order())[::-1]
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        raise host.Failure("these files use each other:" + "".join(
            f"\n  {user} -> {used}: {', '.join(found[user][used])}"
            for user, used in zip(cycle, cycle[1:])))


def driver_uses() -> Uses:
    """Ask kbuild for the objects, as those of deleted files may lie around."""
    module = build.driver(kernel.get())
    return uses({f"{Path(name).stem}.c": module.parent / name for name in
                 module.with_suffix(".mod").read_text().split()})


def c_tools(tools: Path = host.TOP / "tools") -> List[Path]:
    """Return the folders of the tools that are written in C."""
    return [makefile.parent for makefile in sorted(tools.glob("*/Makefile"))
            if any(makefile.parent.rglob("*.c"))]


def _compile(tool: Path, scratch: Path) -> Dict[Path, Path]:
    """Compile each source of a tool, the library's too, to its own object.

    The sources and flags come from the command that its Makefile would run.
    """
    recipe = host.run("make", "-snB", "-C", tool).replace("\\\n", " ")
    words = [word for line in recipe.splitlines() if " -o " in line
             for word in shlex.split(line)]
    flags = [word for word in dict.fromkeys(words)
             if word.startswith(("-I", "-D", "-std"))]
    sources = {(tool / word).resolve() for word in words if word[-2:] == ".c"}
    if not sources:
        raise host.Failure(f"make compiles nothing in {tool}:\n{recipe}")
    objects = {source: scratch / f"{number}.o"
               for number, source in enumerate(sorted(sources))}
    for source, path in objects.items():
        host.run("gcc", *flags, "-MMD", "-c", "-o", path, source, cwd=tool)
    return objects


def _headers(tool: Path, path: Path) -> List[Path]:
    """Return the headers, but not the system's, that went into an object."""
    return [(tool / name).resolve() for name in
            re.findall(r"\S+\.h\b", path.with_suffix(".d").read_text())]


def _check_folders(taken: Mapping[str, Sequence[str]]) -> None:
    """A file may use its own tool and the library, but no other tool."""
    wrong = [f"\n  {user} -> {used}" for user, files in taken.items()
             for used in files
             if Path(used).parts[0] not in (Path(user).parts[0], "lib", "..")]
    if wrong:
        raise host.Failure("neither the library nor another tool may use a "
                           "tool:" + "".join(wrong))


def tool_uses(tool: Path) -> Uses:
    """Name the files by their paths from tools/. Fail if one uses a tool."""
    def name(path: Path) -> str:
        return os.path.relpath(path, tool.resolve().parent)

    with tempfile.TemporaryDirectory() as scratch:
        objects = _compile(tool, Path(scratch))
        found = uses({name(source): path for source, path in objects.items()})
        _check_folders({
            name(source): [*found[name(source)],
                           *map(name, _headers(tool, path))]
            for source, path in objects.items()})
    return found


def programs() -> Dict[str, Uses]:
    host.install("make", "gcc", "libc6-dev", "pkgconf", "libfuse3-dev",
                 "libmosquitto-dev", "libcjson-dev", "libssl-dev")
    return {"The driver": driver_uses(),
            **{tool.name: tool_uses(tool) for tool in c_tools()}}


def main() -> None:
    for program, found in programs().items():
        print(f"{program}:")
        width = max(map(len, found))
        for name in top_down(found):
            print(f"  {name:{width}} {' '.join(sorted(found[name]))}".rstrip())
