# SPDX-License-Identifier: GPL-2.0-only
"""mqtt.conf and the command line of apa102-mqtt."""

import shlex
from pathlib import Path

import pytest

from board.tree import Node
from mqtt_tool import Mosquitto, Service, install
from support import on

pytestmark = pytest.mark.once

SAMPLE = Path(__file__).with_name("mqtt-v1.conf").read_text()
PASSWORD = " a#b = \"ü' \\ "
FILE = "/tmp/tried.conf"


def attempt(board, text, options="", mode=600):
    """Nothing listens, so --forget fails and names the address it tried."""
    install(board)
    board.put(FILE, text)
    return board.run(f"chmod {mode} {FILE}\n"
                     f"apa102-mqtt --forget --config {FILE} {options}")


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


@pytest.mark.parametrize("typed, meant", [
    (" MQTT://127.0.0.1:1884/ ", "mqtt://127.0.0.1:1884"),
    ("::1", "mqtt://[::1]:1883"),
    ("tcp://[::1]:1884", "mqtt://[::1]:1884"),
    ("127.0.0.1:8883", "mqtts://127.0.0.1:8883")])
def test_an_address_as_people_type_it(board, typed, meant):
    status, output = attempt(board, "broker = 127.0.0.1:9",
                             f"--broker {shlex.quote(typed)}")
    assert status == 1 and f"{meant}: Connection refused" in output


@pytest.mark.parametrize("text, options, cause", [
    ("username = a\npasword = s3cret", "",
     "line 2: there is no setting 'pasword'"),
    ("password: s3cret=1", "", "line 1: there is no such setting"),
    ("password =\ns3cret", "", "line 2: it is not of the form"),
    ("password = s3cret", "", "no username"),
    ("password = s3cret\npassword = b", "", "line 1 has set password"),
    ("max_ma = 500", "", "belongs in a strip's settings"),
    ("version = 2", "", "only version 1"),
    ("broker = 127.0.0.1 # here", "", "a comment needs a line of its own"),
    ("host = mqtt://127.0.0.1", "", "host names this machine"),
    ("ca_file = /tmp/ca.pem", "", "is unencrypted"),
    (f"broker = mqtts://127.0.0.1\nca_file = {FILE}", "", "no certificate"),
    ("broker = mqtt://a:s3cret@127.0.0.1", "", "must not hold a login"),
    ("broker = http://127.0.0.1:8123", "", "web page"),
    ("broker = 127.0.1", "", "no valid host"),
    ("", "--broker a:s3cret", "needs a port"),
    ("", "--password=s3cret", "give the login to --setup"),
    ("", "s3cret", "only options")])
def test_a_slip_is_named_and_the_password_is_not(board, text, options, cause):
    status, output = attempt(board, text, options)
    assert status == 2 and cause in output and "s3cret" not in output


def test_a_password_that_all_can_read_is_named(board):
    assert f"chmod 600 {FILE}" in attempt(board, SAMPLE, mode=644)[1]
    assert "chmod" not in attempt(board, SAMPLE)[1]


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
