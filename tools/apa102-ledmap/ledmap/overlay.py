# SPDX-License-Identifier: GPL-2.0-only
"""Write a shape as device-tree properties, or as a Raspberry Pi overlay."""

import os
import re
import signal
import stat
import subprocess
import textwrap
from pathlib import Path
from typing import Optional

from .shape import NOTHING, Refusal, Shape

FOR_MAINLINE = ["mainline/spi0.dtsi", "mainline/apa102.dtsi"]

DEVICE_TREE_MAGIC = b"\xd0\x0d\xfe\xed"
# In dtc's output, the body of a fragment. Only an overlay has fragments.
FRAGMENT = re.compile(rb"^\t\t__(overlay|dormant)__ {$", re.MULTILINE)


def properties(shape: Shape) -> str:
    lines = [f"chain-length = <{len(shape.indices)}>;"]
    if shape.width:
        lines += [f"apa,matrix-width = <{shape.width}>;",
                  f"apa,matrix-height = <{shape.height}>;"]
    cells = " ".join(hex(NOTHING) if index is None else str(index)
                     for index in shape.indices)
    lines += ["apa,pixel-map = /bits/ 16 <",
              *(f"\t{row}" for row in textwrap.wrap(cells, 56)), ">;"]
    return "".join(f"{line}\n" for line in lines)


def dtc(*arguments: str, source: bytes = b"", folder: Optional[Path] = None
        ) -> subprocess.CompletedProcess[bytes]:
    try:
        return subprocess.run(["dtc", "-q", *arguments], input=source,
                              cwd=folder, capture_output=True)
    except FileNotFoundError as error:
        if error.filename != "dtc":
            raise
        raise Refusal("needs dtc: sudo apt install device-tree-compiler")


def compile_overlay(shape: Shape, mainline: bool, folder: Path) -> bytes:
    """Return the overlay apa102 of `folder`, with the shape added."""
    source = "".join(f'/include/ "{name}"\n'
                     for name in ["apa102.dts", *FOR_MAINLINE * mainline])
    source += f"&strip {{\n{properties(shape)}}};\n"
    # dtc looks for included files in its working directory. Run it in ours,
    # so that it cannot pick up a file of the user's that has the same name.
    done = dtc("-I", "dts", "-O", "dtb", "-", source=source.encode(),
               folder=folder)
    if done.returncode:
        raise Refusal(f"dtc failed:\n{done.stderr.decode(errors='replace')}")
    return done.stdout


def is_overlay(path: Path) -> bool:
    """A board's own tree starts with the same magic number, so look inside."""
    with open(path, "rb") as file:
        if file.read(len(DEVICE_TREE_MAGIC)) != DEVICE_TREE_MAGIC:
            return False
    done = dtc("-f", "-I", "dtb", "-O", "dts", str(path.resolve()))
    return bool(FRAGMENT.search(done.stdout))


def replace(path: Path, data: bytes) -> None:
    """Write a new file and rename it, so a full disk spares the old one."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    # Ctrl-C must not leave the draft behind.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        if draft.exists():
            draft.unlink()
        # Drop the draft's name from the error: the user has never seen it.
        raise OSError(error.errno, error.strerror)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def save(path: Path, overlay: bytes) -> None:
    """Write the overlay, unless that destroys something other than one.

    The tool runs as root, next to the files that the board needs to boot.
    """
    try:
        old = path.stat()
    except FileNotFoundError:
        replace(path.resolve(), overlay)
        return

    if stat.S_ISFIFO(old.st_mode) or path.samefile(os.devnull):
        path.write_bytes(overlay)
    elif stat.S_ISREG(old.st_mode) and (not old.st_size or is_overlay(path)):
        replace(path.resolve(), overlay)
    else:
        raise Refusal("exists and is not an overlay, so it is left as it is; "
                      "name a new file, such as my-shape.dtbo")
