# SPDX-License-Identifier: GPL-2.0-only
"""What the board boots from: an initramfs, and Debian roots for clients."""

import lzma
import re
import shutil
from pathlib import Path
from typing import Optional

from . import build, debian, host
from .kernel import Kernel
from .systemd import System

STOCK_MODULES = re.compile(
    r"/(led-class-multicolor|ledtrig-(timer|oneshot|pattern|heartbeat|"
    r"default-on|transient|activity|netdev|gpio)|spi-(gpio|bcm2835)|spidev|"
    r"cuse|regulator/fixed|virtio_pci|virtio_console|9p|9pnet_virtio)\.ko")


def debian_root(*packages: str, release: str = "bookworm") -> Path:
    """Return a cached arm64 root: the packages and all that they need."""
    return debian.root(packages, release, "arm64")


def examples_root() -> Path:
    """Return the root for the manual's examples and the Python module.

    They share one, since ffmpeg brings most of what NumPy and Pillow need.
    """
    return debian_root("bash", "dash", "coreutils", "ffmpeg", "brightnessctl",
                       "python3", "python3-numpy", "python3-pil")


def copy_stock_modules(kernel: Kernel, target: Path) -> None:
    paths = {path.name.split(".")[0].replace("-", "_"): path
             for path in (kernel.modules / "kernel").rglob("*.ko*")}
    wanted = [path for path in paths.values()
              if STOCK_MODULES.search(str(path))]
    while wanted:
        path = wanted.pop()
        copy = target / path.name.removesuffix(".xz")
        if not copy.exists():
            data = path.read_bytes()
            data = lzma.decompress(data) if path.suffix == ".xz" else data
            copy.write_bytes(data)
            for names in re.findall(rb"\0depends=([\w,-]+)", data):
                wanted += [paths[name] for name in
                           names.decode().replace("-", "_").split(",")]
    for name in "order", "builtin", "builtin.modinfo":
        shutil.copy(kernel.modules / f"modules.{name}", target)


def _add_busybox(kernel: Kernel, root: Path, whole: bool) -> None:
    """With `whole`, busybox is the whole system. Otherwise Debian is."""
    busybox = debian.root(["busybox-static"], "bookworm",
                          "arm64" if kernel.bits == 64 else "armel")
    if whole:
        for name in "bin", "sbin", "dev", "proc", "sys", "tmp":
            (root / name).mkdir()
        (root / "bin/sh").symlink_to("busybox")
        (root / "sbin/modprobe").symlink_to("../bin/busybox")
    else:
        for name in "bin", "lib":
            (root / name).symlink_to(f"usr/{name}")
        (root / "usr/lib").mkdir()
    shutil.copy(busybox / "bin/busybox", root / "bin")


def initramfs(kernel: Kernel, folder: Path, driver: Optional[Path],
              system: Optional[System] = None) -> Path:
    """Build one in `folder`, with this checkout's driver or the one given."""
    root = folder / "root"
    for name in "usr/bin", "etc":
        (root / name).mkdir(parents=True)
    _add_busybox(kernel, root, whole=not system)
    shutil.copy(host.TESTING / "harness/guest/init", root)
    for program in build.programs(kernel.bits):
        shutil.copy(program, root / "usr/bin")

    modules = root / "lib/modules" / kernel.modules.name
    modules.mkdir(parents=True)
    copy_stock_modules(kernel, modules)
    shutil.copy(driver or build.driver(kernel), modules / "leds-apa102.ko")
    for module in build.modules(kernel, "tools/testing/harness/modules"):
        shutil.copy(module, modules)
    host.run("depmod", "-b", root, kernel.modules.name)

    # Our archive follows Debian's, and the kernel unpacks both in turn.
    if system:
        shutil.copyfile(system.base(kernel), folder / "initramfs")
        system.fill(root)
    host.run("sh", "-c", "find . | cpio -o -H newc -R 0:0 >> ../initramfs",
             cwd=root)
    return folder / "initramfs"
