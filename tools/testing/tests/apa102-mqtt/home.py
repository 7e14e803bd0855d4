# SPDX-License-Identifier: GPL-2.0-only
"""Home Assistant's side of the broker, played by Mosquitto's own clients."""

import contextlib
import json
import os
import shlex
import signal

from board.agent import until
from daemon import Daemon
from mqtt_tool import Service

HOST = "den"
MACHINE_ID = "0123456789abcdef0123456789abcdef"


def base(strip, zone=None, host=HOST):
    return f"apa102/{host}/{strip.name}" + (f"/zone/{zone}" if zone else "")


def rgb(red, green, blue):
    return {"r": red, "g": green, "b": blue}


def shown(strip):
    data = strip.read()
    return [tuple(data[at:at + 3]) for at in range(0, len(data), 3)]


class Home(contextlib.ExitStack):
    """It hears every topic. All that it starts ends with it."""

    def __init__(self, broker):
        super().__init__()
        self.broker, self.board = broker, broker.board
        self._pipes = {}
        self.board.put("/etc/machine-id", MACHINE_ID)
        self.board.sh("rm -rf /run/apa102 /tmp/home; mkdir /tmp/home\n"
                      "touch /tmp/home/heard")
        self._client("mosquitto_sub", r"-t \# -F '%t\t%p' >> /tmp/home/heard")

    def _client(self, program, words):
        command = f"exec {program} {self.broker.options} {words}"
        client = Daemon(self.board, f"sh -c {shlex.quote(command)}")
        self.callback(client.stop, signal.SIGKILL)

    def serve(self, host=HOST, config=""):
        """Start the service, and wait until it has announced everything."""
        status = f"apa102/{host}/status"
        before = self.heard(status).count("online")
        service = self.enter_context(
            Service(self.board, config=f"host = {host}\n{config}\n"))
        until(lambda: self.heard(status).count("online") > before, "online")
        return service

    def forget(self):
        self.board.put("/tmp/home/mqtt.conf", f"host = {HOST}")
        return self.board.sh(
            "apa102-mqtt --config /tmp/home/mqtt.conf --forget")

    def pipe(self, topic):
        """Return the path of a pipe, each line of which is published."""
        if topic not in self._pipes:
            path = f"/tmp/home/pipe{len(self._pipes)}"
            self.board.sh(f"mkfifo {path}")
            self._pipes[topic] = path, self.board.open(path, os.O_RDWR)
            self._client("mosquitto_pub",
                         f"-t {shlex.quote(topic)} -l < {path}")
        return self._pipes[topic][0]

    def send(self, light, *payloads, **keys):
        """Publish each payload to a light, or else a JSON object of keys."""
        self.board.put(self.pipe(f"{light}/set"),
                       "\n".join(payloads or [json.dumps(keys)]))

    def command(self, light, *payloads, **keys):
        """The same, and wait for the light's answer."""
        before = len(self.heard(f"{light}/state"))
        self.send(light, *payloads, **keys)
        until(lambda: len(self.heard(f"{light}/state")) > before, "an answer")

    def messages(self):
        """Return each topic and payload so far. It must all be UTF-8."""
        lines = self.board.read("/tmp/home/heard").split(b"\n")[:-1]
        return [line.decode().split("\t", 1) for line in lines
                if not line.partition(b"\t")[0].endswith(b"/set")]

    def heard(self, topic):
        return [payload for name, payload in self.messages() if name == topic]

    def latest(self):
        """Return the last payload of each topic that is not cleared."""
        return {topic: payload
                for topic, payload in dict(self.messages()).items() if payload}

    def entities(self):
        """Return what is announced, by its topic of discovery."""
        return {topic: json.loads(payload)
                for topic, payload in self.latest().items()
                if topic.endswith("/config")}

    def entity(self, light):
        found, = [config for config in self.entities().values()
                  if config["state_topic"] == f"{light}/state"]
        return found

    def is_available(self, config):
        assert config["availability_mode"] == "all"
        latest = self.latest()
        return all(latest.get(entry["topic"]) == "online"
                   for entry in config["availability"])

    def state(self, light):
        return json.loads(self.latest().get(f"{light}/state", "{}"))

    def expect(self, light, **wanted):
        """Wait until a light's state has these values."""
        def values():
            state = self.state(light)
            return {key: state.get(key) for key in wanted}

        with contextlib.suppress(AssertionError):
            until(lambda: values() == wanted, "the state", 15)
            return
        assert values() == wanted

    def expect_value(self, topic, value):
        until(lambda: self.latest().get(topic) == str(value),
              f"{value} on {topic}")
