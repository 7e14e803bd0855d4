# SPDX-License-Identifier: GPL-2.0-only
"""Debian 13 with systemd and udev, as the system that a board boots."""

import shlex
import shutil
from dataclasses import dataclass, field
from pathlib import Path
from typing import Mapping, Sequence

from . import build, debian, host
from .kernel import Kernel

PACKAGES = ("systemd", "udev", "kmod", "dash", "bash", "coreutils",
            "findutils", "grep", "sed", "util-linux", "mount", "libmosquitto1",
            "libcjson1")
UNITS = "etc/systemd/system"
# These take long under emulation, or want a terminal.
MASKED = ("getty.target", "ldconfig.service", "systemd-firstboot.service",
          "systemd-hwdb-update.service", "systemd-random-seed.service",
          "systemd-journal-catalog-update.service",
          "systemd-update-done.service", "modprobe@configfs.service",
          "modprobe@drm.service", "modprobe@efi_pstore.service",
          "dev-hugepages.mount", "dev-mqueue.mount",
          "sys-kernel-tracing.mount")
# At boot, udev goes over these subsystems alone. The others, with their
# terminals and drivers, would double the time of a boot.
COLDPLUG = "spi", "spi_master", "spidev", "misc", "leds", "cuse", "mem"

FILES = {
    "etc/machine-id": f"{102:032}\n",
    "etc/passwd": "root:x:0:0::/root:/bin/sh\n"
                  "member:x:1000:1000::/tmp:/bin/sh\n"
                  "stranger:x:1001:1001::/tmp:/bin/sh\n",
    "etc/group": "root:x:0:\nspi:x:900:member\n"
                 "member:x:1000:\nstranger:x:1001:\n",
    "etc/systemd/system.conf.d/slow.conf": """[Manager]
        DefaultTimeoutStartSec=600
        DefaultDeviceTimeoutSec=600
        """,
    f"{UNITS}/systemd-udev-trigger.service.d/few.conf": f"""[Service]
        ExecStart=
        ExecStart=udevadm trigger --action=add -s {" -s ".join(COLDPLUG)}
        """,
    f"{UNITS}/agent.service": """[Service]
        Environment=PATH=/usr/bin:/usr/sbin:/busybox HOME=/tmp
        ExecStartPre=udevadm settle --timeout 600
        ExecStart=agent /agent-port
        """}


def as_user(user: str, script: str) -> str:
    """Return a command that runs a script as "member" or "stranger"."""
    return (f"setpriv --reuid {user} --regid {user} --init-groups "
            f"sh -ec {shlex.quote(script)}")


def configure(root: Path, files: Mapping[str, str]) -> None:
    """Write FILES and `files`, so that systemd soon starts the agent."""
    for name, text in {**FILES, **files}.items():
        path = root / name.lstrip("/")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        path.chmod(0o755 if text.startswith("#!") else 0o644)

    (root / UNITS / "default.target").symlink_to(
        "/usr/lib/systemd/system/multi-user.target")
    wants = root / UNITS / "multi-user.target.wants"
    wants.mkdir()
    (wants / "agent.service").symlink_to("../agent.service")
    for unit in MASKED:
        (root / UNITS / unit).symlink_to("/dev/null")


@dataclass(frozen=True)
class System:
    """The driver's udev rule is installed, and "member" is in the group spi.

    `tools` are folders of tools/ to install, each with any flags for make.
    `files` are written after them, by path. `enabled` units start at boot.
    """

    tools: Mapping[str, Sequence[str]] = field(default_factory=dict)
    files: Mapping[str, str] = field(default_factory=dict)
    enabled: Sequence[str] = ()
    packages: Sequence[str] = ()

    def base(self, kernel: Kernel) -> Path:
        """Return Debian's part, as an archive for the kernel to unpack."""
        if kernel.bits != 64:
            raise host.Unavailable("the systemd of these tests is for arm64")
        root = debian.root([*PACKAGES, *self.packages], "trixie", "arm64")
        return host.cached(f"{root.name}-cpio", lambda folder: host.run(
            "sh", "-c", "find . -regextype egrep -regex "
            "'.*/(doc|man|info|locale|gconv|hwdb.d|zoneinfo)' -prune -o -print"
            ' | cpio -o -H newc -R 0:0 > "$0"', folder / "cpio",
            cwd=root)) / "cpio"

    def fill(self, root: Path) -> None:
        """Add the project's part, and the users."""
        rules = root / "usr/lib/udev/rules.d"
        for folder in rules, root / "busybox":
            folder.mkdir(parents=True)
        for rule in host.TOP.glob("packaging/*.rules"):
            shutil.copy(rule, rules)
        for name, flags in self.tools.items():
            build.install(name, root, *flags)
        configure(root, self.files)
        (root / "enabled-units").write_text("\n".join(self.enabled))
