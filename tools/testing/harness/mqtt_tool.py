# SPDX-License-Identifier: GPL-2.0-only
"""apa102-mqtt and Debian's Mosquitto on the board, for tests and benchmark.

Debian has no static libmosquitto. So the board finds Debian 12's programs and
shared libraries in the host's cache, through a few links.
"""

import functools
import itertools
import shlex
import tempfile
import time
from pathlib import Path
from typing import Dict, Mapping, Optional, Tuple

from board import build, debian, host
from board.machine import Board
from daemon import Daemon

TRIPLET = build.TOOLCHAINS[64][0]
PROGRAM = "/usr/bin/apa102-mqtt"
PORT = 1883

_runs = itertools.count()


def root() -> Path:
    return debian.root(["mosquitto", "mosquitto-clients", "libmosquitto-dev",
                        "libcjson-dev", "libssl-dev"], "bookworm", "arm64")


@functools.cache
def make_flags() -> Tuple[str, ...]:
    """Return what links the service to the shared libraries of root()."""
    host.install("pkgconf")
    include, lib = root() / "usr/include", root() / "usr/lib" / TRIPLET
    return (f"PKG_CONFIG=env PKG_CONFIG_LIBDIR={lib}/pkgconfig "
            f"PKG_CONFIG_SYSROOT_DIR={root()} pkg-config",
            f"MQTT_CFLAGS=-isystem {include} -isystem {include / TRIPLET}",
            f"LDFLAGS=-L{lib} -Wl,-rpath-link={lib}")


def program() -> Path:
    return build.tool("apa102-mqtt", *make_flags()) / "apa102-mqtt"


def install(board: Board) -> None:
    """Put mosquitto, its clients and the service on a board.

    A board with systemd has its own libraries, and gets the service as a tool
    of its System.
    """
    if board.list("/usr/bin/mosquitto"):
        return
    there = board.share(root())
    if board.list("/run/systemd/system"):
        board.sh(f"""for program in {there}/usr/*bin/mosquitto*; do
            wrapper=/usr/bin/${{program##*/}}
            printf '#!/bin/sh\\nexec %s --library-path %s %s "$@"' \\
                {there}/usr/lib/ld-linux-aarch64.so.1 \\
                {there}/usr/lib/{TRIPLET} $program > $wrapper
            chmod +x $wrapper; done""")
        return
    board.sh(f"""mkdir -p /usr/lib
        ln -s {there}/usr/lib/{TRIPLET} /usr/lib/
        ln -s {there}/usr/lib/ld-linux-aarch64.so.1 /lib/
        ln -s {there}/usr/sbin/mosquitto {there}/usr/bin/mosquitto_* /usr/bin/
        grep -qs ^root: /etc/passwd || echo root::0:0::/:/bin/sh >> /etc/passwd
        cp {board.share(program())} {PROGRAM}""")


@functools.cache
def certificates() -> Dict[str, bytes]:
    """Return files, by name, for two authorities and for broker.test.

    "ca" has signed "valid" and "expired", which share a key.
    """
    host.install("openssl")
    with tempfile.TemporaryDirectory() as scratch:
        host.run("sh", "-ec", """
            new='openssl req -newkey ec -pkeyopt group:P-256 -nodes'
            for name in ca stranger; do
                $new -x509 -subj /CN=$name -keyout $name.key -out $name.pem
            done
            $new -subj /CN=broker -addext subjectAltName=DNS:broker.test \\
                -keyout key.pem -out request
            sign='openssl x509 -req -in request -copy_extensions copy'
            $sign -CA ca.pem -CAkey ca.key -days 30 -out valid.pem
            $sign -CA ca.pem -CAkey ca.key -days -1 -out expired.pem
            """, cwd=Path(scratch))
        return {path.name: path.read_bytes()
                for path in Path(scratch).glob("*.pem")}


def tls_listeners(board: Board) -> str:
    """Put certificates() into /tmp/tls, and return lines for Mosquitto.

    Port 8883 has the valid certificate, and 8884 the expired one.
    """
    board.sh("mkdir -p /tmp/tls")
    for name, data in certificates().items():
        board.put(f"/tmp/tls/{name}", data)
    # A slow board's clock lags, and the certificates would not be valid yet.
    board.sh(f"date -s @{time.time() + 60:.0f}")
    return "".join(f"listener {port} 127.0.0.1\nkeyfile /tmp/tls/key.pem\n"
                   f"certfile /tmp/tls/{name}.pem\n"
                   for port, name in [(8883, "valid"), (8884, "expired")])


class Service(Daemon):
    """apa102-mqtt. `options` are words of the shell, `config` its file."""

    READY = "connected to"

    def __init__(self, board: Board, options: str = "", config: str = ""):
        install(board)
        if config:
            path = f"/tmp/mqtt{next(_runs)}.conf"
            board.put(path, config)
            board.sh(f"chmod 600 {path}")
            options += f" --config {path}"
        super().__init__(board, f"{PROGRAM} {options}")


class Mosquitto(Daemon):
    """The broker, on the board's loopback. It stores nothing on disk.

    With `logins`, by user, it refuses all others; its clients use the first.
    `config` has further lines, such as another listener.
    """

    READY = " running"

    def __init__(self, board: Board, config: str = "", port: int = PORT,
                 logins: Optional[Mapping[str, str]] = None):
        install(board)
        stem = f"/tmp/mosquitto{next(_runs)}"
        self.options = f"-h 127.0.0.1 -p {port}"
        access = "allow_anonymous true"
        if logins:
            user, password = map(shlex.quote, next(iter(logins.items())))
            self.options += f" -u {user} -P {password}"
            access = f"password_file {stem}.logins"
            board.sh(f"touch {stem}.logins\n" + "\n".join(
                f"mosquitto_passwd -b {stem}.logins {shlex.join(login)}"
                for login in logins.items()))
        board.put(f"{stem}.conf", f"user root\n{access}\n"
                  f"listener {port} 127.0.0.1\n{config}\n")
        super().__init__(board, f"mosquitto -c {stem}.conf")

    def publish(self, topic: str, payload: str, retain: bool = False) -> None:
        """Return when the broker has taken the message."""
        self.board.put("/tmp/mqtt-payload", payload.encode() or b"-")
        self.board.sh(f"mosquitto_pub {self.options} -q 1 {'-r' * retain} "
                      f"-t {shlex.quote(topic)} "
                      f"{'-f /tmp/mqtt-payload' if payload else '-n'}")

    def watch(self, pattern: str = "#") -> Daemon:
        """Return a mosquitto_sub whose log has a line "TOPIC PAYLOAD" each.

        It may not have subscribed yet, so only retained topics are certain.
        """
        return Daemon(self.board, f"mosquitto_sub {self.options} -v "
                      f"-t {shlex.quote(pattern)}")
