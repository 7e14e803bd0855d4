# SPDX-License-Identifier: GPL-2.0-only
"""A throwaway Debian 12 of the host's architecture, to install into.

It has no network: its apt reads a folder of the cache. Each command gets its
own mounts and processes, and no /sys, so that nothing reaches the host.
"""

import lzma
import shutil
import subprocess
from pathlib import Path
from typing import Set, Tuple

from board import debian, host
from board.kernel import Kernel

# What a fresh system has, with the means to build for the emulated board
BASE = ["apt", "git", "make", "udev", "adduser", "binutils-multiarch",
        "ccache"]
# What its apt can install besides
OFFERED = ["dkms", "libc6-dev", "device-tree-compiler", "usr-is-merged",
           "linux-base", "u-boot-tools", "libfuse3-dev", "pkgconf", "python3",
           "libzstd-dev", "zlib1g-dev", "libmosquitto-dev", "libcjson-dev",
           "libssl-dev"]
CROSS = "ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-"

# A test installs many times. ccache and the flags shorten those builds.
ENTER = """mount -t proc proc "$0/proc"
mkdir -p "$0$1"
mount --bind -o ro "$1" "$0$1"
exec chroot "$0" env -i PATH=/usr/lib/ccache:/usr/bin:/usr/sbin HOME=/root \
CCACHE_DEPEND=1 CFLAGS=-O0 KCFLAGS=-g0 LC_ALL=C \
DEBIAN_FRONTEND=noninteractive sh -ec "$2"
"""


def _create(folder: Path) -> None:
    host.install("mmdebstrap", "apt-utils")
    arch = debian.host_arch()
    base = BASE + ["gcc-aarch64-linux-gnu"]
    archive, pool = debian.Archive(arch=arch), folder / "pool"
    pool.mkdir()
    # The oldest headers stay whole while Debian signs newer ones.
    headers = f"linux-headers-{arch}"
    oldest = archive.apt("apt-cache", "madison", headers).split("|")[-2]
    archive.apt("apt-get", "download",
                *archive.closure(["?essential", *base, *OFFERED,
                                  f"{headers}={oldest.strip()}"]),
                cwd=pool, doing="Downloading a Debian system")
    host.run("sh", "-c", "apt-ftparchive packages . > Packages", cwd=pool)
    host.run("mmdebstrap", "--variant=essential",
             f"--include={','.join(base)}",
             "--hook-dir=/usr/share/mmdebstrap/hooks/merged-usr",
             "--dpkgopt=force-unsafe-io", "", folder / "root",
             f"deb [trusted=yes] copy:{pool} ./",
             doing="Installing it in the cache")


def build_packages(checkout: Path, folder: Path, *settings: str) -> Path:
    """Run "make deb" in a clone, with these variables in its environment."""
    host.install("build-essential", "debhelper", "dh-dkms", "libfuse3-dev",
                 "pkgconf", "libzstd-dev", "zlib1g-dev", "libmosquitto-dev",
                 "libcjson-dev", "libssl-dev")
    host.run("git", "clone", "-q", checkout, folder)
    host.run("env", *settings, "make", "deb", cwd=folder,
             doing="Building the packages")
    assert host.run("git", "status", "-s", cwd=folder) == ""
    return folder / "packaging/out"


class System:
    def __init__(self, root: Path):
        self.root = root
        cache = host.cached(f"system-{host.digest(*BASE, *OFFERED)}", _create)
        host.run("cp", "-a", "--reflink=auto", cache / "root", root)
        self.sh("""mkdir -p /boot/firmware/overlays
                   echo dtparam=audio=on > /boot/firmware/config.txt
                   adduser --quiet --disabled-password --gecos '' pi
                   adduser --quiet --disabled-password --gecos '' guest""")

    def __truediv__(self, path: str) -> Path:
        return self.root / path.lstrip("/")

    def remove(self) -> None:
        shutil.rmtree(self.root)

    def run(self, script: str) -> Tuple[int, str]:
        done = subprocess.run(
            ["unshare", "--mount", "--net", "--pid", "--fork", "--kill-child",
             "sh", "-ec", ENTER, self.root, host.CACHE, script], text=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT)
        return done.returncode, done.stdout

    def sh(self, script: str) -> str:
        status, output = self.run(script)
        if status:
            raise host.Failure(f"{script}\nended with {status}:\n{output}")
        return output

    def put(self, path: str, text: str = "", mode: int = 0o644) -> None:
        (self / path).parent.mkdir(parents=True, exist_ok=True)
        (self / path).write_text(text)
        (self / path).chmod(mode)

    def posing_as(self, arch: str) -> str:
        """Return a setting under which dpkg names that architecture."""
        self.put(f"opt/{arch}/dpkg", f"""#!/bin/sh
            [ "$1" = --print-architecture ] || exec /usr/bin/dpkg "$@"
            echo {arch}""", 0o755)
        return f"PATH=/opt/{arch}:$PATH"

    def files(self) -> Set[str]:
        """Return the paths that an installation could add."""
        return set(self.sh("find /boot /etc /usr /var/lib -path /var/lib/apt "
                           "-prune -o -print").splitlines())

    def add_kernel(self, kernel: Kernel) -> str:
        """Give it the headers of the board's kernel; return their release."""
        folder = self / "usr/lib/modules" / kernel.modules.name
        folder.mkdir(parents=True)
        (folder / "build").symlink_to(kernel.headers)
        (self / f"boot/vmlinuz-{folder.name}").touch()
        return folder.name

    def take_module(self, release: str, folder: Path) -> Path:
        """Copy out the module that modprobe would load in that kernel."""
        name = self.sh(f"modinfo -k {release} -n leds-apa102").strip()
        assert "/updates/dkms/" in name
        data = (self / name).read_bytes()
        module = folder / "leds-apa102.ko"
        module.write_bytes(lzma.decompress(data) if name.endswith(".xz")
                           else data)
        return module
