# SPDX-License-Identifier: GPL-2.0-only
"""attach and apa102-remember under real systemd and udev, over two boots."""

import pytest

from board.agent import until
from board.attached import Attached, spidev_node
from board.strip import BLUE, GREEN
from board.systemd import System, as_user
from board.tree import Node
from spidev_tool import START, make_flags, words

OTHER = spidev_node()
BUS = spidev_node(second=True)
TREE = Node(8, {"label": "tree"})
NODES = [OTHER, BUS, TREE]
PICTURE = bytes.fromhex("000000 102030 102030") + bytes(9)
# It starts when systemd gets the strip, and notes what it finds then.
WITNESS = """[Unit]
    After=dev-apa102.device
    BindsTo=dev-apa102.device
    [Service]
    Type=oneshot
    ExecStart=cp /sys/class/misc/apa102/current_limit_ma /tmp/witness
    [Install]
    WantedBy=dev-apa102.device
    """
# The harness binds no bus by itself. This one is there before udev starts.
EARLY = f"""[Unit]
    DefaultDependencies=no
    Before=systemd-udevd.service systemd-udev-trigger.service
    [Service]
    Type=oneshot
    ExecStart=sh -c 'echo {TREE.bus_name} > \
        /sys/bus/platform/drivers/spi-recorder/bind'
    [Install]
    WantedBy=sysinit.target
    """
# A shutdown without the power-off. The agent outlives it, to fetch the files.
SHUTDOWN = {
    "etc/systemd/system/last.target": """[Unit]
        DefaultDependencies=no
        Requires=shutdown.target
        After=shutdown.target
        """,
    "etc/systemd/system/agent.service.d/stay.conf": """[Unit]
        DefaultDependencies=no
        After=basic.target
        """,
    "etc/systemd/system/rainbow.service": """[Service]
        ExecStart=apa102ctl -d tree rainbow
        """}

pytestmark = pytest.mark.once


def test_it_is_back_after_a_reboot(boot):
    board = boot(NODES, system=System(
        tools={"apa102ctl": []}, enabled=["apa102-remember"], files=SHUTDOWN))
    strip = Attached(board, BUS, 12)
    Attached(board, TREE, 8)
    board.sh("udevadm settle; apa102ctl attach -d tree leds=6 max_ma=200")
    strip.run(f"apa102ctl attach {strip.device} leds=8 max_ma=500 alone\n" +
              as_user("member", "apa102ctl -d apa102 config max_ma=400") +
              "\napa102ctl -d apa102 save\n"
              "echo fill = 00ff00 >> /etc/apa102/apa102.conf")

    # udev must not put the saved limit in the place of this one.
    strip.set(current_limit_ma=300)
    strip.run("apa102ctl attach -d apa102 leds=12\n" +
              as_user("member", "echo 0000ff > /sys/class/misc/apa102/fill"))
    assert strip.get("current_limit_ma") == "300"
    strip.expect([BLUE] * 12)

    board.sh("apa102ctl -d tree set 1-2 102030; systemctl start rainbow")
    until(lambda: board.read("/dev/apa102-tree") != PICTURE, "the rainbow")
    board.sh("systemctl start last.target")
    # Without its picture, that strip gets the fill in its settings.
    board.sh("rm /etc/apa102/apa102.picture")
    files = {path: board.read(path).decode() for path in
             board.sh("find /etc/apa102 -type f").split()}
    first_name = strip.device

    board = boot(NODES, system=System(
        tools={"apa102ctl": [], "apa102-spidev": make_flags()},
        enabled=["witness", "early", "apa102-spidev"],
        files={**files, "etc/systemd/system/witness.service": WITNESS,
               "etc/systemd/system/early.service": EARLY,
               "etc/default/apa102-spidev": 'OPTIONS="-d apa102"'}))
    assert board.sh("cd /sys/class/misc/apa102-tree\n"
                    "cat chain_length current_limit_ma") == "6\n200\n"
    # The driver has logged each strip that it has started.
    assert "no current limit" not in board.sh("dmesg")
    assert board.read("/dev/apa102-tree") == PICTURE
    board.sh(as_user("member", "apa102ctl -d tree set 0 red\n"
                     "apa102ctl -d tree off") + "\napa102ctl -d tree on")
    assert board.read("/dev/apa102-tree") == b"\xff" + PICTURE[1:]

    Attached(board, OTHER, 1)
    strip = Attached(board, BUS, 12)
    strip.run("udevadm settle")
    assert strip.device != first_name and strip.driver(1) == ""
    strip.expect([GREEN] * 12)
    assert until(lambda: board.sh("cat /tmp/witness 2> /dev/null || :"),
                 "the witness", 120) == "400\n"

    until(lambda: board.list(strip.spidev), "the service's nodes", 120)
    board.put(strip.own_spidev, START + words([(31, 255, 0, 0)] * 12) + START)
    strip.expect([BLUE] * 12)

    # As uninstalling does it
    strip.run("apa102ctl detach --all --once --anyway")
    assert strip.driver() == strip.driver(1) == "spidev"
    board.sh(f"test -c {strip.own_spidev} -a -c {strip.spidev}")
    strip.run("modprobe -r leds-apa102; modprobe leds-apa102; udevadm settle")
    assert strip.get("current_limit_ma") == "400"
