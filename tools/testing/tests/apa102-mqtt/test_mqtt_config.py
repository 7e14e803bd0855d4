# SPDX-License-Identifier: GPL-2.0-only
"""mqtt.conf with a broker, and beside the strips' settings."""

from pathlib import Path

import pytest

from board.tree import Node
from mqtt_tool import Mosquitto, Service
from support import on

pytestmark = pytest.mark.once

SAMPLE = Path(__file__).with_name("mqtt-v1.conf").read_text()
PASSWORD = " a#b = \"ü' \\ "
FILE = "/tmp/tried.conf"


def test_version_1_is_read_whole_however_it_was_saved(board):
    with Mosquitto(board, logins={"lamp": PASSWORD}) as broker:
        for data in (SAMPLE.encode(),
                     SAMPLE.replace("\n", "\r\n").encode("utf-16"),
                     SAMPLE.replace("username =", " User Name=").encode()):
            board.put(FILE, data)
            with Service(board, f"--config {FILE}") as service:
                service.expect("mqtt://127.0.0.1:1883 as Küche")
        with broker.watch("apa102/+/status") as status:
            status.expect("apa102/Küche/status offline")


@on(Node(4))
def test_it_is_not_taken_for_a_strips_settings(strip):
    board, path = strip.board, "/etc/apa102/mqtt.conf"
    text = "username = current limit\npassword = 500 mA"
    board.sh("mkdir -p /etc/apa102")
    board.put(path, text)
    try:
        for command in "check", "restore":
            assert path not in board.run(f"apa102ctl {command}")[1]
        for command in "restore", "save":
            status, output = board.run(f"apa102ctl {command} --file {path}")
            assert status and "apa102-mqtt" in output and "500" not in output
        assert board.get(path) == text
    finally:
        board.sh("rm -r /etc/apa102")
