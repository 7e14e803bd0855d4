# SPDX-License-Identifier: GPL-2.0-only
"""What the user sees while packages are installed.

Scripts stand in for apt-get and sudo, so that the host stays as it is.
"""

import os

import pytest

from board import host
from pseudo_terminal import PseudoTerminal

APT_GET = """#!/bin/sh
echo "$*" >> "$0.calls"
seq -f 'Unpacking %g' 100
echo "W: a warning" >&2
case $* in *broken*) echo "E: Unable to locate package" >&2; exit 100 ;; esac
"""
SUDO = """#!/bin/sh
if [ ! -e "$0.known" ]; then
    [ "$1" != -n ] || exit 1
    printf 'Password: ' > /dev/tty
    read -r password < /dev/tty
    [ "$password" = right ] || exit 1
    touch "$0.known"
fi
[ "$1" != -n ] || shift
exec "$@"
"""
INSTALL = ("import sys; from board import host; "
           "host.main(lambda: host.install(*sys.argv[1:]))")


@pytest.fixture
def install(tmp_path):
    for name, script in ("apt-get", APT_GET), ("sudo", SUDO):
        (tmp_path / name).write_text(script)
        (tmp_path / name).chmod(0o755)

    def install(package, sudo=""):
        return PseudoTerminal(
            "sh", "-c", '/usr/bin/python3 -Bc "$@"; echo "status $? end"',
            "sh", INSTALL, "dpkg", package,
            env={"PATH": f"{tmp_path}:{os.environ['PATH']}", "SUDO": sudo,
                 "PYTHONPATH": str(host.TESTING / "harness"),
                 "APA102_CACHE": str(tmp_path)})

    return install


def test_success_takes_one_line(install, tmp_path):
    with install("apa102-absent") as terminal:
        assert terminal.read_until(" end") == \
            "Installing apa102-absent ....... done\r\nstatus 0 end"
    update, last = (tmp_path / "apt-get.calls").read_text().splitlines()
    assert update.endswith(" update")
    assert last.endswith(" --no-install-recommends apa102-absent")


def test_a_failure_shows_what_apt_said(install):
    with install("apa102-broken") as terminal:
        output = terminal.read_until(" end")
    assert "E: Unable to locate package" in output
    assert output.endswith("could not install apa102-broken\r\nstatus 1 end")


@pytest.mark.parametrize("password, status", [("right", 0), ("wrong", 1)])
def test_sudo_can_ask_for_a_password(install, tmp_path, password, status):
    with install("apa102-absent", "sudo") as terminal:
        assert "apa102-absent\r\n" in terminal.read_until("Password: ")
        terminal.type(f"{password}\r")
        output = terminal.read_until(" end")
    assert output.endswith(f"status {status} end")
    assert "Unpacking" not in output
    assert (tmp_path / "apt-get.calls").exists() == (status == 0)
