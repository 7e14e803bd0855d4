# SPDX-License-Identifier: GPL-2.0-only
"""The module's exceptions and its warning."""

import sys
import warnings

PACKAGE = __name__.rpartition(".")[0]
GROUP_ADVICE = ("The driver's udev rule opens it to the group spi. Join that, "
                "then log in again:\n    sudo usermod -aG spi $USER")


class StripError(OSError):
    """The strip cannot be used. The message says what to do."""

    # Tracebacks then show the name that a program imports.
    __module__ = PACKAGE

    def __str__(self) -> str:
        return self.strerror or super().__str__()


class NotFoundError(StripError):
    """There is no such strip, or there are several and none was named."""

    __module__ = PACKAGE


class AccessError(StripError, PermissionError):
    """This user may not draw on the strip or change its settings."""

    __module__ = PACKAGE


class GoneError(StripError):
    """The strip was detached, or attached anew, while it was open."""

    __module__ = PACKAGE


class BusError(StripError):
    """Transfers to the LEDs keep failing."""

    __module__ = PACKAGE


class StripWarning(RuntimeWarning):
    """The program goes on, but the LEDs may not show what it meant."""

    __module__ = PACKAGE


def warn(message: str) -> None:
    """Warn at the line of the program that has called this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(
            f"{PACKAGE}."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, StripWarning, level)
