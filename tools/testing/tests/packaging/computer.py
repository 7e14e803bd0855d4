# SPDX-License-Identifier: GPL-2.0-only
"""A board that boots Debian 13 from a folder, which lasts over a reboot.

Nothing of this project is on it but the agent. Compiling under emulation would
take very long, so each make that is started within the scratch folder runs on
the host instead, on the same files, with the cross compiler. All else runs on
the board: the user's own make, sudo, the installer, DKMS, depmod and udev.
"""

import shlex
import shutil
import subprocess

from board import build, debian, host, image, systemd
from board.machine import Board

PACKAGES = (*systemd.PACKAGES, "sudo", "passwd", "make", "dkms", "libc6-dev",
            "device-tree-compiler", "mawk", "diffutils", "gzip", "xz-utils")
# It comes first in sudo's path. The host reads /run/asked and answers.
MAKE = """#!/bin/sh
    export TMPDIR=SCRATCH
    case "$PWD $*" in
    *"$TMPDIR"/*) ;;
    *) exec /usr/bin/make "$@" ;;
    esac
    printf '%s\\n' "$PWD" "$@" > /run/asked
    { read -r status; cat; } < /run/answer
    exit "$status"
    """


def install_debian(folder, kernel, checkout):
    """Fill `folder` with the system, and a clone in the home of "member"."""
    root, scratch = folder / "root", folder / "scratch"
    scratch.mkdir()
    host.run("cp", "-a", debian.root(PACKAGES, "trixie", "arm64"), root)
    host.run("git", "clone", "-q", checkout, root / "home/member/leds-apa102")
    shutil.copy(*(path for path in build.programs() if path.name == "agent"),
                root / "usr/bin")
    # The installer looks for a compiler, but only the host's is started.
    (root / "usr/bin/cc").symlink_to("false")
    # The packages are only unpacked, so their scripts have not made these.
    (root / "usr/bin/awk").symlink_to("mawk")
    systemd.configure(root, {
        "etc/group": "root:x:0:\nmember:x:1000:\nstranger:x:1001:\n",
        "etc/hosts": "127.0.0.1 localhost\n",
        **{f"etc/pam.d/common-{name}":
           f"{name.partition('-')[0]} required pam_permit.so\n"
           for name in ("auth", "account", "password", "session",
                        "session-noninteractive")},
        "etc/sudoers.d/member": "member ALL=NOPASSWD: ALL\nDefaults !fqdn\n",
        "usr/local/sbin/make": MAKE.replace("SCRATCH",
                                            shlex.quote(str(scratch)))})

    modules = root / "usr/lib/modules" / kernel.modules.name
    modules.mkdir(parents=True)
    image.copy_stock_modules(kernel, modules)
    host.run("depmod", "-b", root, modules.name)
    # The host builds with the real headers. The board reads only these.
    (modules / "build/include").mkdir(parents=True)
    for name in "Makefile", ".config":
        shutil.copy(kernel.headers / name, modules / "build")


class Computer(Board):
    COMMAND_LINE = f"{Board.COMMAND_LINE} disk=root"

    def __init__(self, kernel, nodes, folder):
        self.root, self.scratch = folder / "root", folder / "scratch"
        super().__init__(kernel, nodes)

    def _machine(self, *arguments):
        return [*super()._machine(*arguments), *(
            word for path in (self.root, self.scratch) for word in (
                "-virtfs", f"local,path={path},mount_tag={path.name},"
                "security_model=passthrough"))]

    def _make(self, folder, *words):
        """Run make on the host; return its status, and then its output."""
        assert f"{self.scratch}/" in " ".join([folder, *words])
        headers = f"/lib/modules/{self.kernel.modules.name}/build"
        flags = self.kernel.make_flags if headers in words else \
            [f"CC={build.CC}", "CFLAGS=-O2"]
        done = subprocess.run(
            ["make", *(self.kernel.headers if word == headers else word
                       for word in words), *flags, host.JOBS],
            cwd=folder if folder.startswith(str(self.scratch)) else self.root,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT)
        return b"%d\n%s" % (done.returncode, done.stdout)

    def type_in(self, lines):
        """Run lines as "member", in the clone, and return their output."""
        scratch = shlex.quote(str(self.scratch))
        self.sh(f"""mkfifo /run/asked /run/answer; mkdir -p {scratch}
            mount -t 9p -o trans=virtio,msize=512000 scratch {scratch}""")
        shell = self.start("shell", f"""
            cd /home/member/leds-apa102; export USER=member
            {systemd.as_user("member", lines)}
            status=$?; : > /run/asked; exit $status""")
        while asked := self.sh("cat /run/asked", timeout=900).splitlines():
            self.put("/run/answer", self._make(*asked))
        assert shell.result() == 0, shell.output
        return shell.output
