# SPDX-License-Identifier: GPL-2.0-only
"""The connection of apa102-mqtt: late and lost brokers, logins and TLS."""

import re
import signal

import pytest

from board.agent import until
from daemon import Daemon
from mqtt_tool import Mosquitto, Service, tls_listeners

pytestmark = pytest.mark.once

STATUS = "apa102/lamp/status"


def test_it_outlasts_a_late_name_a_refusal_and_a_restart(board):
    board.put("/etc/hosts", "")
    board.put("/etc/host.conf", "multi on")
    service = Service(board, config="broker = late.test\nhost = lamp\n"
                      "username = a\npassword = s3cret")
    try:
        service.expect("its name does not resolve")
        # Nothing listens at the first address.
        board.put("/etc/hosts", "::1 late.test\n127.0.0.1 late.test")
        with Mosquitto(board, logins={"a": "other"}):
            service.expect("refuses the username or the password")
        for times in 1, 2:
            with Mosquitto(board, logins={"a": "s3cret"}) as broker, \
                    broker.watch(STATUS) as status:
                status.expect("online")
                service.expect("connected to", times)
    finally:
        board.sh("rm /etc/hosts")
        assert service.stop() == 0
    assert "s3cret" not in "".join(service.log())


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_the_status_follows_the_service(board, number):
    with Mosquitto(board) as broker, broker.watch(STATUS) as status, \
            Service(board, config="host = lamp") as service:
        status.expect("online")
        # This is the will of an earlier run, which the broker sends late.
        broker.publish(STATUS, "offline", retain=True)
        status.expect("online", 2)
        service.stop(number)
        status.expect("offline", 2)
        with broker.watch(STATUS) as retained:
            retained.expect("offline")


def test_a_huge_message_never_arrives(board):
    def peak():
        return int(re.search(r"VmPeak:\s*(\d+)",
                             board.get(f"/proc/{service.pid}/status"))[1])

    with Mosquitto(board) as broker, \
            Service(board, config="host = lamp") as service:
        with broker.watch(STATUS) as status:
            status.expect("online")
        before = peak()
        board.sh("head -c 4000000 /dev/zero | "
                 f"mosquitto_pub {broker.options} -q 1 -s -t {STATUS}")
        broker.publish(STATUS, "offline", retain=True)
        with broker.watch(STATUS) as status:
            status.expect("online")
        assert peak() - before < 1000
        assert "lost" not in "".join(service.log())


def test_an_old_broker_is_used_but_cannot_fill_the_memory(board):
    """It refuses MQTT 5, and then begins a message of 256 MB."""
    board.put("/tmp/old-broker", r"""
        if [ $(dd bs=1 count=9 2> /dev/null | tail -c1 | od -An -tu1) = 4 ]
        then printf '\40\2\0\0\60\377\377\377\177'
        else printf '\40\2\0\1'; fi
        cat > /dev/null""")
    with Daemon(board, "nc -ll -p 1883 -e sh /tmp/old-broker"), \
            Service(board) as service:
        service.expect("too large for our memory")
        service.expect("connected to", 2)


def test_topics_that_the_login_may_not_use_are_named(board):
    board.put("/tmp/acl", "user a\ntopic read #")
    with Mosquitto(board, "acl_file /tmp/acl", logins={"a": "b"}), \
            Service(board, config="username = a\npassword = b") as service:
        service.expect("refuses to let us publish")


def test_tls_checks_the_authority_the_name_and_the_date(board):
    def config(url, authority):
        return f"broker = {url}\nusername = a\npassword = b\n" + \
            f"ca_file = /tmp/tls/{authority}.pem" * bool(authority)

    board.put("/etc/hosts", "127.0.0.1 broker.test other.test")
    with Mosquitto(board, tls_listeners(board), logins={"a": "b"}) as broker:
        for url, authority, outcome in [
                ("mqtts://other.test", "ca", "not for the name other.test"),
                ("mqtts://127.0.0.1", "ca", "not for the name 127.0.0.1"),
                ("mqtts://broker.test", "stranger", "not signed by an auth"),
                ("mqtts://broker.test", "", "that this system trusts"),
                ("mqtts://broker.test:8884", "ca", "has expired"),
                ("mqtts://broker.test:1883", "ca", "does not answer in TLS"),
                ("mqtt://broker.test:8883", "", "does not answer in MQTT")]:
            service = Service(board, "--forget", config(url, authority))
            assert service.wait() == 1 and outcome in service.log()[-1]
        assert "New client connected" not in "".join(broker.log())

        with Service(board, config=config("mqtts://broker.test", "ca")):
            until(lambda: "u'a'" in "".join(broker.log()), "the login")
        # OpenSSL takes the system's authorities from this file.
        board.put("/tmp/tls/conf", config("mqtts://broker.test", ""))
        board.sh("SSL_CERT_FILE=/tmp/tls/ca.pem "
                 "apa102-mqtt --forget --config /tmp/tls/conf")
    board.sh("rm /etc/hosts")
