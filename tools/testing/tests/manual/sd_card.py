# SPDX-License-Identifier: GPL-2.0-only
"""The board with an SD card, which gives the kernel the trigger mmc0."""

import lzma

from board.agent import until
from board.machine import Board


class BoardWithCard(Board):
    def _machine(self, *arguments):
        return [*super()._machine(*arguments),
                "-blockdev", "null-co,node-name=card,read-zeroes=on",
                "-device", "sdhci-pci", "-device", "sd-card,drive=card"]

    def find_card(self):
        """Load the controller's driver, and return the card's device."""
        for name in "cqhci", "sdhci", "sdhci-pci":
            path, = (self.kernel.modules / "kernel").rglob(f"{name}.ko.xz")
            self.put("/tmp/module.ko", lzma.decompress(path.read_bytes()))
            self.sh("insmod /tmp/module.ko")
        until(lambda: self.list("/dev/mmcblk*"), "the card")
        return "/dev/mmcblk0"
