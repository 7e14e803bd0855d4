# SPDX-License-Identifier: GPL-2.0-only
"""Boot QEMU's virt board, watch its kernel's log, and stop it."""

import ctypes
import os
import re
import signal
import socket
import subprocess
import tempfile
from pathlib import Path
from typing import Dict, List, Optional, Sequence, Tuple

from . import host, image, tree
from .agent import PATIENCE, Agent
from .kernel import Kernel
from .systemd import System

# How the kernel and its checkers report a fault. The warning of a memory leak
# is none: it comes whenever an overlay changes a node of the board's tree.
COMPLAINT = re.compile(r"WARNING:(?! memory leak will occur if overlay)|"
                       r"BUG:|UBSAN:|ODEBUG:|Oops|Kernel panic|"
                       r"INFO: (task|trying)|Unable to handle|circular")

BARE = ["-nodefaults", "-display", "none", "-no-reboot"]
COUNTED = ["-icount", "shift=0,sleep=off"]
# Page table isolation makes QEMU flush its TLB twice in every system call,
# which then takes over ten times as long. A counted board keeps Debian's
# defaults, since its instructions are the benchmark's figures.
FAST_CALLS = "nokaslr mitigations=off norandmaps rodata=on"
# Steps of a boot that are slow under emulation, and that no test needs
SKIPPED = ("jent_mod_init,crypto_kdf108_init,init_encrypted,"
           "bpf_tcp_ca_kfunc_init,bpf_dummy_struct_ops_init")
# By the kernel's flavour. The Pi 5's A76 has 16 KiB pages; an A53 has not.
VIRT = {"arm64": ["-M", "virt", "-cpu", "cortex-a53"],
        "arm64-16k": ["-M", "virt", "-cpu", "cortex-a76"],
        "armmp": ["-M", "virt,highmem=off", "-cpu", "cortex-a7"]}


def _die_with_parent() -> None:
    pr_set_pdeathsig = 1
    ctypes.CDLL(None).prctl(pr_set_pdeathsig, signal.SIGKILL)


class Board(Agent):
    """A booted board. No bus is bound yet, and the driver is not loaded."""

    # Device links would hold the probe back until the supply is there. Without
    # them, the tests reach the driver's own handling of -EPROBE_DEFER.
    COMMAND_LINE = "console=ttyAMA0 fw_devlink=permissive"

    def __init__(self, kernel: Kernel, nodes: Sequence[tree.Node] = (), *,
                 source: str = "", overlays: Sequence[Path] = (),
                 driver: Optional[Path] = None, counted: bool = False,
                 terminal: Optional[socket.socket] = None,
                 system: Optional[System] = None, cores: int = 1):
        """`source` adds to the device tree, and `driver` replaces the module.

        On a `counted` board an instruction takes 1 ns. `terminal` gets the
        console, which otherwise goes to a file. `system` replaces busybox.
        A second core costs the host far more time, as each waits for the other
        in a busy loop.
        """
        host.install("qemu-system-arm", "device-tree-compiler", "cpio")
        self.kernel = kernel
        self.nodes = list(nodes)
        self.cores = cores
        self._scratch = tempfile.TemporaryDirectory(prefix="apa102-")
        self._roots: Dict[Path, str] = {}
        self.folder = folder = Path(self._scratch.name)

        qemu = self._machine(source, overlays, counted)
        initramfs = image.initramfs(kernel, folder, driver, system)
        link, far = socket.socketpair()
        handed = [far.fileno(), *([terminal.fileno()] if terminal else [])]
        (folder / "console").touch()
        self._qemu = subprocess.Popen([
            *qemu, "-kernel", kernel.image, "-initrd", initramfs,
            "-append", self._command_line(counted),
            "-chardev", f"socket,id=console,fd={handed[1]}" if terminal else
            f"file,id=console,path={folder}/console",
            "-chardev", f"socket,id=agent,fd={handed[0]}"],
            stdin=subprocess.DEVNULL, pass_fds=handed,
            preexec_fn=_die_with_parent, start_new_session=True)
        far.close()
        try:
            super().__init__(link)
        except host.Failure as error:
            self._qemu.kill()
            raise host.Failure(f"{error}\n{self.console()}")
        self._kmsg = self.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
        self.files.remove(self._kmsg)
        self._kmsg.seek(0, os.SEEK_END)
        self._log: List[str] = []

    def _command_line(self, counted: bool) -> str:
        line = (f"{self.COMMAND_LINE} loglevel=3 panic=-1 cryptomgr.notests "
                "spidev.bufsiz=65536")
        if self.kernel.name == "debug":
            # A small log and no tracefs leave kmemleak less to scan.
            return (f"{line} log_buf_len=1M kasan_multi_shot kunit.enable=1 "
                    f"{FAST_CALLS} "
                    "initcall_blacklist=tracer_init_tracefs,trace_eval_init")
        return f"{line} log_buf_len=4M" + (
            "" if counted else f" {FAST_CALLS} initcall_blacklist={SKIPPED}")

    def _machine(self, source: str, overlays: Sequence[Path],
                 counted: bool) -> List[host.Word]:
        """Return QEMU's command, with ports for "console" and "agent"."""
        debug = self.kernel.name == "debug"
        qemu: List[host.Word] = [
            "qemu-system-aarch64", *BARE, *VIRT[self.kernel.flavour],
            "-m", "512" if debug else "1536", "-smp", str(self.cores),
            *(COUNTED if counted else [])]
        # The debug kernel has neither PCI nor 9p.
        devices = ["-device", "virtio-serial-device"] if debug else [
            "-device", "virtio-serial-pci",
            "-virtfs", f"local,path={host.CACHE},mount_tag=cache,readonly=on,"
            "security_model=none,multidevs=remap"]
        return [
            *qemu, *self._firmware(qemu, source, overlays),
            "-serial", "chardev:console", *devices,
            "-device", "virtserialport,chardev=agent",
            "-trace", "pl061_set_output", "-D", self.folder / "pins"]

    def _firmware(self, qemu: List[host.Word], source: str,
                  overlays: Sequence[Path]) -> List[host.Word]:
        """Return QEMU's options that tell the kernel of the strips."""
        base = self.folder / "base.dtb"
        host.run(*qemu, "-M", f"dumpdtb={base}")
        return ["-dtb", tree.compile_tree(base, self.nodes, source, overlays)]

    def __enter__(self) -> "Board":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._qemu.kill()
        self._qemu.wait()
        self._link.close()
        self._scratch.cleanup()

    def halt(self, script: str) -> None:
        """Run a script that reboots or powers off, and wait for the end."""
        self.request("shell", f"dmesg -n 7; {script}")
        self.lost = True
        self._qemu.wait(PATIENCE)

    def console(self) -> str:
        return (self.folder / "console").read_text(errors="replace")

    def pins(self) -> List[Tuple[int, int]]:
        """Return every change of a GPIO line so far, as (line, level)."""
        return [(int(pin), int(level)) for pin, level in re.findall(
            r"setting output (\d+) to (\d)",
            (self.folder / "pins").read_text())]

    def log(self) -> List[str]:
        """Return the kernel's messages since forget_log()."""
        while True:
            try:
                record = self._kmsg.read(2048).decode(errors="replace")
            except BlockingIOError:
                return list(self._log)
            self._log.append(record.split(";", 1)[1].split("\n")[0])

    def forget_log(self) -> None:
        """Start the log anew. Fails if the kernel has complained in it."""
        log = "\n".join(self.log())
        self._log.clear()
        if COMPLAINT.search(log):
            raise host.Failure(f"the kernel complains:\n{log[-12000:]}")

    def check_leaks(self) -> None:
        """Fail if the debug kernel finds memory that nothing points to."""
        if self.kernel.name == "debug" and not self.lost:
            # kmemleak reports only blocks that are 5 s old, and that have not
            # changed between two scans.
            leaks = self.sh("cd /sys/kernel/debug; echo scan > kmemleak\n"
                            "sleep 5; echo scan > kmemleak; cat kmemleak")
            if leaks:
                raise host.Failure(f"the kernel leaks:\n{leaks[:8000]}")

    def bind(self, driver: str, device: str) -> None:
        """Bind a platform device: a bus or a regulator."""
        self.put(f"/sys/bus/platform/drivers/{driver}/bind", device)

    def unbind(self, device: str) -> None:
        self.put(f"/sys/bus/platform/devices/{device}/driver/unbind", device)

    def share(self, path: Path) -> str:
        """Return where the board can read a path of the host's cache."""
        if self.kernel.bits != 64:
            raise host.Unavailable("the programs of this test are for arm64")
        if self.kernel.name == "debug":
            raise host.Unavailable("the debug kernel cannot mount the "
                                   "programs of this test")
        self.sh("[ -d /cache ] || { mkdir /cache; modprobe -qa 9p "
                "9pnet_virtio || true; mount -t 9p -o trans=virtio,ro,"
                "version=9p2000.L,msize=512000,cache=loose cache /cache; }")
        return f"/cache/{path.relative_to(host.CACHE)}"

    def enter(self, root: Path) -> str:
        """Return the start of a command that runs in image.debian_root()."""
        if root not in self._roots:
            there = self._roots[root] = self.share(root)
            self.sh("for d in dev proc sys tmp; do "
                    f"mount -o bind /$d {there}/$d; done")
        return f"chroot {self._roots[root]}"
