# SPDX-License-Identifier: GPL-2.0-only
"""apa102-mqtt --setup on a pseudo-terminal of a board without systemd."""

import os
import select
import struct
import termios

import pytest

from board.agent import until
from mqtt_tool import Mosquitto, Service, install, tls_listeners
from spidev_tool import as_user

pytestmark = pytest.mark.once

FILE = "/etc/apa102/mqtt.conf"
PASSWORD = "'s3cret #=\"ü '"
TIOCGPTN, TIOCSPTLCK = 0x80045430, 0x40045431


class Setup:
    """A run that has been given these answers, each after its question."""

    def __init__(self, board, *answers):
        board.sh("[ -d /dev/pts ] || "
                 "{ mkdir /dev/pts; mount -t devpts pts /dev/pts; }")
        self.terminal = board.open("/dev/ptmx", os.O_RDWR | os.O_NOCTTY)
        self.terminal.ioctl(TIOCSPTLCK, bytes(4))
        number, = struct.unpack("<I", self.terminal.ioctl(TIOCGPTN, bytes(4)))
        # While this is open, the terminal keeps its modes and its output.
        slave = board.open(f"/dev/pts/{number}", os.O_RDWR | os.O_NOCTTY)
        run = board.start("shell", "exec setsid sh -c 'exec apa102-mqtt "
                          f"--setup <> /dev/pts/{number} >&0 2>&0'")
        self.shown = ""
        for question, keys in answers:
            start = len(self.shown)
            until(lambda: question in self.read()[start:], question, 120)
            self.terminal.write(keys.encode())
        self.status = run.result()
        self.read()
        modes = struct.unpack("<4I", slave.ioctl(termios.TCGETS,
                                                 bytes(64))[:16])
        assert modes[3] & termios.ECHO
        assert "s3cret" not in self.shown

    def read(self):
        while self.terminal.poll(select.POLLIN):
            self.shown += self.terminal.read(4096).decode()
        return self.shown


def login(broker, password=PASSWORD + "\r"):
    return [("Broker", f"{broker}\r"), ("Username", " lamp \r"),
            ("Password", password)]


@pytest.fixture
def broker(board):
    install(board)
    board.sh("rm -rf /etc/apa102")
    board.put("/etc/hosts", "127.0.0.1 broker.test")
    with Mosquitto(board, tls_listeners(board),
                   logins={"lamp": PASSWORD}) as broker:
        yield broker
    board.sh("rm -rf /etc/apa102 /etc/hosts")


def test_it_saves_what_works_and_keeps_the_rest_later(board, broker):
    setup = Setup(board, ("Broker", "a b\r"),
                  *login("http://broker.test:8123/lovelace/0"))
    assert setup.status == 0 and "systemd does not run here" in setup.shown
    assert board.sh(f"stat -c %a /etc/apa102 {FILE}") == "755\n600\n"
    saved = ("version = 1\nbroker = mqtt://broker.test:1883\n"
             f'username = "lamp"\npassword = "{PASSWORD}"')
    assert board.get(FILE) == saved

    board.sh(f"printf '# mine\\nhost = hall\\n' >> {FILE}; chmod 644 {FILE}")
    setup = Setup(board, ("Broker", "mqtts://broker.test\r"),
                  ("Username", "\r"), ("Enter keeps", "\r"),
                  ("authority (", "/tmp/tls/stranger.pem\r"),
                  ("authority (", "'/tmp/tls/ca.pem' \r"))
    assert setup.status == 0, setup.shown
    assert board.sh(f"stat -c %a {FILE}") == "600\n"
    assert board.get(FILE) == saved.replace(
        "mqtt://broker.test:1883", "mqtts://broker.test:8883") + \
        "\n# mine\nhost = hall\nca_file = /etc/apa102/mqtt-ca.pem"
    with Service(board) as service:
        service.expect("mqtts://broker.test:8883 as hall")


def test_a_failure_or_ctrl_c_changes_nothing(board, broker):
    for answers, cause in [
            (login("broker.test", "wrong\r"), "refuses the username"),
            (login("[::1]:1884"), "Connection refused"),
            (login("broker.test", "s3cret\x03"), ""),
            ([("Broker", "\x04")], "input has ended"),
            ([*login("broker.test:8883"), ("authority (", "\r")],
             "not signed")]:
        setup = Setup(board, *answers)
        assert setup.status and cause in setup.shown
        assert not board.list("/etc/apa102")

    status, output = board.run(as_user("apa102-mqtt --setup"))
    assert status == 1 and "try sudo" in output and "Broker" not in output


def test_a_login_that_may_not_announce_lights_is_not_saved(board):
    board.put("/tmp/acl", "user a\ntopic apa102/#")
    with Mosquitto(board, "acl_file /tmp/acl", logins={"a": "b"}):
        status, output = board.run(r"printf '\na\nb\n' | apa102-mqtt --setup")
    assert status == 1 and "homeassistant/#" in output
    assert not board.list(FILE)
