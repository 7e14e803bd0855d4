# SPDX-License-Identifier: GPL-2.0-only
"""Kernels for the board: Debian's stock ones, and a debug build of 6.12."""

import re
import shutil
from dataclasses import dataclass, replace
from pathlib import Path
from typing import List

from . import debian, host

# For each kernel: the release of Debian that has it, and its version's pattern
STOCK = {"6.1": ("bookworm", r"6\.1"), "6.12": ("bookworm", r"6\.12"),
         "7.x": ("trixie", r"7\.\d+")}
# Other flavours of 6.12: for 32-bit ARM, and with 16 KiB pages
VARIANTS = {"armhf": "armmp", "16k": "arm64-16k"}
NAMES = (*STOCK, *VARIANTS, "debug")
DEFAULT = "6.12"

# For each flavour of Debian's kernels: its architecture as Debian, kbuild and
# the compiler name it
FLAVOURS = {"arm64": ("arm64", "arm64", "aarch64-linux-gnu"),
            "arm64-16k": ("arm64", "arm64", "aarch64-linux-gnu"),
            "rpi": ("armel", "arm", "arm-linux-gnueabi"),
            "armmp": ("armhf", "arm", "arm-linux-gnueabihf"),
            "amd64": ("amd64", "x86", "x86_64-linux-gnu"),
            "686": ("i386", "x86", "x86_64-linux-gnu")}

# Checking all of the debug kernel would make it far slower to build and to
# run. Our modules get both checkers, and KASAN also covers the code that they
# hand their memory to.
KASAN_OBJECTS = ("kernel/workqueue.o kernel/kthread.o kernel/notifier.o "
                 "kernel/time/timer.o kernel/time/hrtimer.o kernel/locking/% "
                 "kernel/sched/build_utility.o lib/% fs/sysfs/% fs/kernfs/% "
                 "drivers/base/% drivers/char/% drivers/of/% drivers/leds/% "
                 "drivers/spi/% drivers/gpio/% drivers/regulator/%")
CHECKERS = (f"KASAN_SANITIZE=$(if $(filter {KASAN_OBJECTS},$@),,n)",
            "KASAN_SANITIZE_lockdep.o=n", "KASAN_SANITIZE_maple_tree.o=n",
            "UBSAN_SANITIZE=n")
# Nobody reads the warnings of the kernel's own code.
UNWATCHED = "KCFLAGS=-w -pipe -ftrack-macro-expansion=0"


@dataclass(frozen=True)
class Kernel:
    name: str
    flavour: str
    root: Path

    @property
    def headers(self) -> Path:
        return next(self.root.glob(f"usr/src/linux-headers-*-{self.flavour}"))

    @property
    def modules(self) -> Path:
        return next(self.root.glob("lib/modules/*"))

    @property
    def image(self) -> Path:
        return next(self.root.glob("boot/vmlinuz-*"), self.modules / "vmlinuz")

    @property
    def bits(self) -> int:
        return 64 if FLAVOURS[self.flavour][0] in ("arm64", "amd64") else 32

    def tree(self, board: str) -> Path:
        """Return the device tree that Debian ships for a board."""
        return next(self.root.glob(f"usr/lib/linux-image-*/**/{board}.dtb"))

    @property
    def make_flags(self) -> List[str]:
        """Leave out debug information: it takes time, and nothing reads it.

        So does ccache, which never sees one of these commands twice.
        """
        _, arch, triplet = FLAVOURS[self.flavour]
        return [f"ARCH={arch}", f"CROSS_COMPILE={triplet}-",
                f"CC={triplet}-gcc", "PAHOLE=/nonexistent",
                "CONFIG_DEBUG_INFO=", "CCACHE_DISABLE=1"]


def _drop_lines(path: Path, pattern: str) -> None:
    path.write_text(re.sub(rf"(?m)^.*({pattern}).*\n", "", path.read_text()))


def _adapt_to_bookworm(kernel: Kernel, tools: debian.Archive) -> None:
    """Let bookworm's C library and gcc 12 build against trixie's headers."""
    runtime = kernel.root / "runtime"
    runtime.mkdir()
    tools.unpack(tools.closure(["libdw1t64", "libssl3t64"]), runtime)
    loader = next(runtime.glob("usr/lib/*-linux-gnu/ld-linux*"))
    for tool in list(kernel.root.glob("usr/lib/linux-kbuild-*/**/*")):
        if tool.is_file() and not tool.is_symlink() and \
           tool.read_bytes().startswith(b"\x7fELF"):
            tool.rename(f"{tool}.elf")
            tool.write_text(f'#!/bin/sh\nexec "{loader}" --argv0 "$0" '
                            f'--library-path "{loader.parent}" '
                            f'"{tool}.elf" "$@"\n')
            tool.chmod(0o755)
    # With these, gcc 12 misaligns cold functions and insmod hits a BUG.
    _drop_lines(kernel.headers / "include/config/auto.conf",
                "CC_HAS_MIN_FUNCTION_ALIGNMENT")
    _drop_lines(kernel.headers / "include/generated/autoconf.h",
                "CC_HAS_SANE_FUNCTION_ALIGNMENT")


def _use_own_modpost(kernel: Kernel, target: debian.Archive) -> None:
    """Run the 32-bit system's modpost, under QEMU.

    Debian's modpost for 64-bit hosts misreads 32-bit device tables.
    """
    host.install("qemu-user")
    runtime = kernel.root / "runtime"
    runtime.mkdir()
    kbuild = next(kernel.root.glob("usr/lib/linux-kbuild-*")).name
    target.unpack([kbuild, "libc6"], runtime)
    tool = f"usr/lib/{kbuild}/scripts/mod/modpost.real-lsb-32"
    qemu = "qemu-i386" if kernel.flavour == "686" else "qemu-arm"
    (kernel.root / tool).write_text(
        f'#!/bin/sh\nexec {qemu} -L "{runtime}" "{runtime}/{tool}" "$@"\n')


def _unpack_stock(kernel: Kernel) -> None:
    release, series = STOCK[kernel.name]
    root = kernel.root
    (root / "usr/lib").mkdir(parents=True)
    (root / "lib").symlink_to("usr/lib")

    target = debian.Archive(release, FLAVOURS[kernel.flavour][0])
    tools = debian.Archive(release, debian.host_arch())
    # Kbuild's programs run on the host, and Debian may not have built the
    # newest ones for the host's architecture yet.
    for_host = tools.kernels()
    parts = debian.newest_kernel(
        {name: needs for name, needs in target.kernels().items()
         if "kbuild" not in name or name in for_host}, series, kernel.flavour)
    if FLAVOURS[kernel.flavour][1] == "x86":
        parts = {part for part in parts if "image" not in part}
    kbuild = {part for part in parts if "kbuild" in part}
    target.unpack(sorted(parts - kbuild), root)
    tools.unpack(sorted(kbuild), root)

    makefile = kernel.headers / "Makefile"
    makefile.write_text(
        makefile.read_text().replace("/usr/src/", f"{root}/usr/src/"))
    # BTF would need pahole, and changes nothing that a test sees.
    auto_conf = kernel.headers / "include/config/auto.conf"
    _drop_lines(auto_conf, "DEBUG_INFO_BTF_MODULES")
    auto_conf.write_text(re.sub(r"(PAHOLE_VERSION=)\d+", r"\g<1>0",
                                auto_conf.read_text()))
    if (release, host.release()) == ("trixie", "bookworm"):
        _adapt_to_bookworm(kernel, tools)
    if kernel.bits == 32:
        _use_own_modpost(kernel, target)


def source() -> Path:
    """Return the tree of Debian's linux-source-6.12."""
    def unpack(folder: Path) -> None:
        host.install("xz-utils")
        debian.Archive().unpack(["linux-source-6.12"], folder)
        host.run("tar", "-xf", "usr/src/linux-source-6.12.tar.xz",
                 "--strip-components=1", "--one-top-level=linux",
                 cwd=folder, doing="Extracting the kernel's source")
        shutil.rmtree(folder / "usr")

    return host.cached("source-6.12", unpack) / "linux"


def _install_tools(flavour: str) -> None:
    # Kbuild's own programs need the libraries, and W=1 needs Perl.
    host.install("make", "gcc", "libc6-dev", "libelf1", "libdw1", "perl",
                 "kmod", "xz-utils", compiler(flavour))


def install_debug_tools() -> None:
    """Install all that the build of the debug kernel needs."""
    _install_tools("arm64")
    host.install("bc", "bison", "flex", "libssl-dev")


def _build_debug(kernel: Kernel, config: Path) -> None:
    install_debug_tools()
    out = kernel.root / "usr/src/linux-headers-debug-arm64"
    make: List[host.Word] = ["make", "-C", source(), f"O={out}", host.JOBS,
                             UNWATCHED, *kernel.make_flags, *CHECKERS]
    host.run(*make, f"KCONFIG_ALLCONFIG={config}", "allnoconfig",
             doing="Configuring the debug kernel")
    lost = set(re.findall(r"(?m)^CONFIG_.*", config.read_text())) - \
        set((out / ".config").read_text().split("\n"))
    if lost:
        raise host.Failure(f"the debug kernel lacks {' '.join(sorted(lost))}")
    host.run(*make, "Image", "modules",
             doing="Building the debug kernel, once (6 minutes on 2 cores)")
    host.run(*make, f"INSTALL_MOD_PATH={kernel.root}", "modules_install")
    shutil.copy(out / "arch/arm64/boot/Image", kernel.modules / "vmlinuz")


def compiler(flavour: str) -> str:
    """Return the package of the compiler for a flavour."""
    return "gcc-" + FLAVOURS[flavour][2].replace("_", "-")


def get(name: str = DEFAULT, flavour: str = "arm64") -> Kernel:
    """Return a kernel. Those for x86 are never booted, and have no image."""
    if name not in NAMES:
        raise host.Failure(f"no kernel '{name}'; there are {', '.join(NAMES)}")
    if name in VARIANTS:
        return replace(get("6.12", VARIANTS[name]), name=name)
    _install_tools(flavour)
    if name == "debug":
        config = Path(__file__).with_name("debug.config")
        digest = host.digest(config.read_text(), *CHECKERS)
        root = host.cached(f"kernel-debug-{digest}", lambda root: _build_debug(
            Kernel(name, flavour, root), config))
    else:
        arch = flavour if "-" in flavour else FLAVOURS[flavour][0]
        root = host.cached(f"kernel-{name}-{arch}", lambda root:
                           _unpack_stock(Kernel(name, flavour, root)))
    return Kernel(name, flavour, root)
