# SPDX-License-Identifier: GPL-2.0-only
"""mqtt.conf and the command line of apa102-mqtt."""

import shlex
import socket
from pathlib import Path

import pytest

import native

SAMPLE = (Path(__file__).parents[2] / "apa102-mqtt/mqtt-v1.conf").read_text()
FILE = "tried.conf"


@pytest.fixture
def closed_port():
    """An address on loopback that is ours, and at which nothing listens."""
    with socket.socket() as holder:
        holder.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{holder.getsockname()[1]}"


@pytest.fixture
def attempt(run, tmp_path, closed_port):
    """Nothing listens, so --forget fails and names the address it tried."""
    def attempt(text, options="", mode=0o600):
        (tmp_path / FILE).write_text(text)
        (tmp_path / FILE).chmod(mode)
        if "--broker" not in options:
            scheme = "mqtts" if "mqtts://" in text else "mqtt"
            options += f" --broker {scheme}://{closed_port}"
        result = run("apa102-mqtt", "--forget", "--config", FILE,
                     *shlex.split(options))
        return result.status, result.out + result.err

    return attempt


@pytest.mark.parametrize("typed, meant", [
    (" MQTT://127.0.0.1:1884/ ", "mqtt://127.0.0.1:1884"),
    ("::1", "mqtt://[::1]:1883"),
    ("tcp://[::1]:1884", "mqtt://[::1]:1884"),
    ("127.0.0.1:8883", "mqtts://127.0.0.1:8883")])
def test_an_address_as_people_type_it(typed, meant):
    program = native.program(Path(__file__).with_name("read_url.c"),
                             "apa102-mqtt")
    assert native.run(program, typed) == (0, f"{meant}\n", "")


def test_the_command_line_overrides_the_files_broker(attempt, closed_port):
    status, output = attempt("broker = 127.0.0.1:9",
                             f"--broker ' MQTT://{closed_port}/ '")
    assert status == 1
    assert f"mqtt://{closed_port}: Connection refused" in output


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
    ("broker = mqtts://127.0.0.1\nca_file = /dev/null", "", "no certificate"),
    ("broker = mqtt://a:s3cret@127.0.0.1", "", "must not hold a login"),
    ("broker = http://127.0.0.1:8123", "", "web page"),
    ("broker = 127.0.1", "", "no valid host"),
    ("", "--broker a:s3cret", "needs a port"),
    ("", "--password=s3cret", "give the login to --setup"),
    ("", "s3cret", "only options")])
def test_a_slip_is_named_and_the_password_is_not(attempt, text, options,
                                                 cause):
    status, output = attempt(text, options)
    assert status == 2 and cause in output and "s3cret" not in output


def test_a_password_that_all_can_read_is_named(attempt):
    assert f"chmod 600 {FILE}" in attempt(SAMPLE, mode=0o644)[1]
    assert "chmod" not in attempt(SAMPLE)[1]
