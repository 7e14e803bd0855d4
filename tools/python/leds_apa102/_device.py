# SPDX-License-Identifier: GPL-2.0-only
"""The files of one open strip: /dev/NAME, and its folder in sysfs."""

import errno
import fcntl
import os
import select
import struct
import time
from typing import Dict, Sequence

from . import _claim
from ._errors import (GROUP_ADVICE, AccessError, BusError, GoneError,
                      NotFoundError, StripError, warn)
from ._find import CLASS, strips

# The bytes of a pixel, in the order of the numbers in <linux/leds-apa102.h>
PIXEL_SIZES = {"rgb24": 3, "rgb48le": 6, "lbgr32": 4, "rgba32": 4,
               "rgba64le": 8}
SET_FORMAT, SET_LAYER = 0x4004A921, 0x4004A923
MOST_LAYERS, HIGHEST_LAYER = 16, 255

SENDS, RESEND_PAUSE_SECONDS = 5, 0.05
OLD_DRIVER = "the driver that is loaded is older than this module: reboot"


class Device:
    """Calls that read or write pixels must not overlap in time.

    The folder stays open too. So a setting never reaches another strip that
    has since been given this one's name.
    """

    def __init__(self, name: str, layer: int = 0) -> None:
        self.name = name
        self.layer = layer
        # What single pixels are read and written in
        self.usual_format = "rgba32" if layer else "rgb24"
        self.closed = False
        self._fds: Dict[str, int] = {}
        self._unconfirmed = self._claim_failed = False
        try:
            self._open()
        except BaseException:
            self.discard()
            raise

    def _open(self) -> None:
        path = f"/dev/{self.name}"
        try:
            self._fds["device"] = os.open(path, os.O_RDWR | os.O_NONBLOCK)
            self._fds["folder"] = os.open(f"{CLASS}/{self.name}", os.O_RDONLY)
            self._fds["bus_errors"] = self._open_attribute("bus_errors")
            size = os.lseek(self._fd(), 0, os.SEEK_END)
            if self.layer:
                fcntl.ioctl(self._fd(), SET_LAYER,
                            struct.pack("I", self.layer))
        except PermissionError:
            raise AccessError(errno.EACCES, f"no permission to use {path}\n"
                              f"{GROUP_ADVICE}") from None
        except FileNotFoundError:
            raise NotFoundError(
                errno.ENOENT, f"{path} is missing. In a container, pass it "
                f"in:\n    docker run --device {path} ...") from None
        except OSError as error:
            raise self._explain(error) from None
        self.length = int(self.get("chain_length"))
        # Of two formats with one size, a file starts with the first.
        self._format = next((name for name, each in PIXEL_SIZES.items()
                             if each == size // self.length), "")
        self._bus_errors = self._count_bus_errors()

    def _fd(self, which: str = "device") -> int:
        self.check_open()
        return self._fds[which]

    def check_open(self) -> None:
        if self.closed:
            raise ValueError(f"{self.name} is closed, by close() or by the "
                             "end of its 'with' block. Strip() opens it again")

    def _is_gone(self) -> bool:
        try:
            os.stat("chain_length", dir_fd=self._fd("folder"))
        except FileNotFoundError:
            return True
        return False

    def _explain(self, error: OSError) -> OSError:
        if error.errno in (errno.ENODEV, errno.EIO):
            # The program hears of the loss now, and not again from close().
            self._unconfirmed = False
        if error.errno == errno.ENODEV or (
                error.errno == errno.ENOENT and self._is_gone()):
            return GoneError(errno.ENODEV, (
                f"{self.name} was attached anew, and its size may have "
                "changed. Open it again with Strip()"
                if self.name in strips() else
                f"{self.name} is gone: it was detached, or its driver was "
                "unbound. Open it again with Strip() when it is back"))
        if error.errno == errno.EIO:
            return BusError(errno.EIO, f"the SPI bus of {self.name} failed or "
                            "is stalled; 'sudo dmesg' may tell why")
        if error.errno == errno.ENOSPC:
            return StripError(errno.ENOSPC, (
                f"{self.name} has {MOST_LAYERS} layers already, which is the "
                "most; 'apa102ctl info' lists them"))
        if error.errno in (errno.ENOTTY, errno.ENOENT):
            return StripError(errno.ENOTTY, OLD_DRIVER)
        return error

    # Attributes

    def _open_attribute(self, attribute: str, flags: int = os.O_RDONLY) -> int:
        return os.open(attribute, flags, dir_fd=self._fd("folder"))

    def get(self, attribute: str) -> str:
        return self.get_bytes(attribute).decode().strip()

    def get_bytes(self, attribute: str) -> bytes:
        try:
            with open(self._open_attribute(attribute), "rb", 0) as file:
                return file.read()
        except OSError as error:
            raise self._explain(error) from None

    def set(self, attribute: str, text: str) -> None:
        try:
            with open(self._open_attribute(attribute, os.O_WRONLY), "wb",
                      0) as file:
                file.write(f"{text}\n".encode())
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EPERM, errno.EROFS):
                raise self._explain(error) from None
            advice = ("/sys is read-only, as in a container. Change the "
                      "setting on the host." if error.errno == errno.EROFS else
                      GROUP_ADVICE)
            raise AccessError(error.errno, f"no permission to set {attribute} "
                              f"of {self.name}\n{advice}") from None

    def zones(self) -> Dict[str, range]:
        """Return the pixels of each zone, by the label that apa102ctl uses."""
        zones = {}
        leds = f"{CLASS}/{self.name}/device/leds"
        self.get("chain_length")  # raises if the name is now another strip's
        for led in os.listdir(leds) if os.path.isdir(leds) else ():
            if os.path.exists(f"{leds}/{led}/pixels"):
                first, last = self.get(f"device/leds/{led}/pixels").split("-")
                label = led.partition(":")[2].removeprefix("rgb:")
                zones[label] = range(int(first), int(last) + 1)
        return dict(sorted(zones.items(), key=lambda zone: zone[1].start))

    # Pixels

    def use_format(self, format: str) -> None:
        """Choose the format of this open file; other programs keep theirs."""
        if self._format == format:
            return
        number = struct.pack("I", list(PIXEL_SIZES).index(format))
        # The driver refuses while the file has unsent pixels.
        if self._unconfirmed:
            self.wait()
        # If Ctrl-C comes in between, the next call must not trust the old one.
        self._format = ""
        try:
            fcntl.ioctl(self._fd(), SET_FORMAT, number)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise StripError(errno.ENOTTY, OLD_DRIVER) from None
            raise self._explain(error) from None
        self._format = format

    def read(self, run: range) -> bytes:
        """Return these pixels in the usual format."""
        self.use_format(self.usual_format)
        size = PIXEL_SIZES[self.usual_format]
        try:
            return os.pread(self._fd(), size * len(run), size * run.start)
        except OSError as error:
            raise self._explain(error) from None

    def claim(self, runs: Sequence[range]) -> None:
        """Make commands of apa102ctl stop drawing on these pixels."""
        if not _claim.is_held(self._fd(), self.layer, runs):
            self._claim_failed = False
        # A suspended command is waited for once, and not for every frame.
        elif not self._claim_failed:
            self._claim_failed = not _claim.take(self._fd(), self.layer, runs)

    def offer(self, first: int, data: bytes, format: str = "rgb24") -> bool:
        """Write pixels. Return False if the driver has no room for them."""
        self.use_format(format)
        self._unconfirmed = True
        try:
            os.pwrite(self._fd(), data, first * PIXEL_SIZES[format])
        except BlockingIOError:
            return False
        except OSError as error:
            raise self._explain(error) from None
        return True

    def wait_for_room(self) -> None:
        room = select.poll()
        room.register(self._fd(), select.POLLOUT)
        room.poll()

    def _count_bus_errors(self) -> int:
        try:
            return int(os.pread(self._fd("bus_errors"), 32, 0))
        except OSError as error:
            raise self._explain(error) from None

    def has_failed(self) -> bool:
        """Tell whether a transfer has failed since wait() last succeeded."""
        return self._count_bus_errors() != self._bus_errors

    def wait(self) -> None:
        """Send what has been written, and wait until it has left the bus."""
        # After a failed transfer, each fsync() sends the whole chain again.
        for sends_left in reversed(range(SENDS)):
            try:
                os.fsync(self._fd())
                break
            except OSError as error:
                if error.errno != errno.EIO or not sends_left:
                    raise self._explain(error) from None
            time.sleep(RESEND_PAUSE_SECONDS)
        self._unconfirmed = False

        before, self._bus_errors = self._bus_errors, self._count_bus_errors()
        if self._bus_errors != before:
            warn(f"a transfer to {self.name} failed and was sent again; "
                 "'sudo dmesg' may tell why")

    def close(self) -> None:
        """Raise if what has been written does not reach the LEDs."""
        try:
            if self._unconfirmed and not self.closed:
                self.wait()
        finally:
            self.discard()

    def discard(self) -> None:
        """Close the files, whatever has become of the last pixels."""
        self.closed = True
        while self._fds:
            try:
                os.close(self._fds.popitem()[1])
            except OSError:
                pass
