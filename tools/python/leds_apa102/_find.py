# SPDX-License-Identifier: GPL-2.0-only
"""Finding strips in sysfs."""

import errno
import os
from typing import List, Optional

from ._errors import NotFoundError

CLASS = "/sys/class/misc"

NO_STRIP = """no strip found
If the strip is on a /dev/spidev device, give its length and current limit:
    sudo apa102ctl attach leds=60 max_ma=500
If it has been set up already, 'apa102ctl check' tells why it is absent."""


def strips() -> List[str]:
    """Return the names of all strips. Strip(name) opens one."""
    try:
        names = os.listdir(CLASS)
    except FileNotFoundError:
        return []
    # The kernel creates "dev" after the driver's own attributes.
    return sorted((name for name in names if name.partition("-")[0] == "apa102"
                   and os.path.exists(f"{CLASS}/{name}/dev")),
                  key=_in_counting_order)


def _in_counting_order(name: str) -> str:
    stem = name.rstrip("0123456789")
    return stem + name[len(stem):].zfill(10) if stem.endswith("-") else name


def matching(wanted: str, names: List[str]) -> List[str]:
    """Return the names that a name, a label or a device's path may mean."""
    wanted = wanted.strip().removeprefix("/dev/")
    # The exact name wins, since two labels may differ only in letter case.
    for exact in wanted, f"apa102-{wanted}":
        if exact in names:
            return [exact]
    word = wanted.lower().removeprefix("/dev/")
    return [name for name in names if name.lower() in (word, f"apa102-{word}")]


def find(wanted: Optional[str]) -> str:
    """Return the name of the strip that is meant, or of the only one."""
    names = strips()
    if not names:
        raise NotFoundError(errno.ENODEV, NO_STRIP)
    matches = names if wanted is None else matching(wanted, names)
    if len(matches) == 1:
        return matches[0]
    cause = ("there are several strips" if matches else
             f"no strip is named {wanted!r}")
    raise NotFoundError(errno.ENOENT, f"{cause}; pick one of these:" + "".join(
        f'\n    Strip("{name}")' for name in names))
