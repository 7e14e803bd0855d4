# SPDX-License-Identifier: GPL-2.0-only
"""Entities: how they are announced, named, made unavailable and removed."""

import functools
import re

import pytest

from board.agent import until
from board.attached import Attached, spidev_node
from board.strip import BLACK, BLUE, RED
from board.tree import Node
from home import HOST, MACHINE_ID, base, rgb
from mqtt_tool import Mosquitto
from support import on

pytestmark = pytest.mark.once

BARE = spidev_node()
WHOLE = Node(4, children=[{"reg": 0, "apa,pixel-count": 4, "label": "all"}])
# Labels in the device tree's own spelling, their topics, and their names
LABELS = [(r"a+b", "a%2Bb", "a+b"), (r"a#b", "a%23b", "a#b"),
          (r"a%2Bb", "a%252Bb", "a%2Bb"), (r"a_b", "a_b", "a_b"),
          (r"\"q\" \\", '"q" \\', '"q" \\'),
          (r"k\xc3\xbcche", "küche", "küche"),
          (r"k\xfc\x01", "k%FC%01", "k%FC%01"), (r"set", "set", "set"),
          (r"rgb:a_b", "rgb:a_b", "rgb:a_b")]
ODD = Node(len(LABELS), children=[
    {"reg": index, "apa,pixel-count": 1, "label": f'"{label}"'}
    for index, (label, _, _) in enumerate(LABELS)])

# From Home Assistant's components/mqtt/discovery.py
DISCOVERY = re.compile(r"homeassistant/(\w+)/([a-zA-Z0-9_-]+)/config")


def digest(text):
    """FNV-1a as its authors define it, folded to 48 bits."""
    value = functools.reduce(
        lambda value, byte: (value ^ byte) * 0x100000001b3 % 2**64,
        text.encode(), 0xcbf29ce484222325)
    return f"{(value >> 48 ^ value) % 2**48:012x}"


@on(WHOLE)
def test_what_is_announced(strip, home):
    """The ids must never change: users' rooms and scenes depend on them."""
    home.serve()
    topic = base(strip)
    own = f"apa102_{digest(MACHINE_ID + '/')}_{digest(WHOLE.bus_name + '-0')}"
    zone = f"{own}_zone_{digest('all')}"

    def common(unique_id, owner, name):
        return {"unique_id": unique_id, "name": name,
                "availability_mode": "all", "availability": [
                    {"topic": f"apa102/{HOST}/status"},
                    {"topic": f"apa102/{HOST}/availability/{owner}"}],
                "device": {"identifiers": [own], "name": f"{HOST} apa102",
                           "model": "LED strip"},
                "origin": {"name": "apa102-mqtt"}}

    def light(topic):
        return {"schema": "json", "command_topic": f"{topic}/set",
                "state_topic": f"{topic}/state", "brightness": True,
                "supported_color_modes": ["rgb", "color_temp"],
                "color_temp_kelvin": True, "min_kelvin": 1000,
                "max_kelvin": 10000, "transition": True, "flash": True,
                "effect": True, "effect_list": [
                    "off", "breathe", "blink", "spin", "scan", "twinkle",
                    "fire", "rainbow"]}

    assert home.entities() == {
        f"homeassistant/light/{own}/config": {
            **common(own, own, None), **light(topic)},
        f"homeassistant/light/{zone}/config": {
            **common(zone, zone, "all"), **light(f"{topic}/zone/all")},
        f"homeassistant/sensor/{own}_current_ma/config": {
            **common(f"{own}_current_ma", own, "Estimated current"),
            "state_topic": f"{topic}/current_ma/state",
            "device_class": "current", "unit_of_measurement": "mA",
            "state_class": "measurement", "entity_category": "diagnostic"},
        f"homeassistant/number/{own}_brightness/config": {
            **common(f"{own}_brightness", own, "Brightness setting"),
            "command_topic": f"{topic}/brightness/set",
            "state_topic": f"{topic}/brightness/state", "min": 0, "max": 255,
            "step": 1, "mode": "slider", "entity_category": "config"}}
    assert all(map(home.is_available, home.entities().values()))
    assert home.state(topic) == {
        "state": "OFF", "brightness": 255, "color_mode": "rgb",
        "color": rgb(255, 255, 255), "effect": "off"}

    # Home Assistant restarts, and a new broker has lost all that was retained.
    everything = home.latest()
    home.broker.publish("homeassistant/status", "online")
    until(lambda: all(len(home.heard(topic)) == 2 for topic in everything
                      if not topic.endswith("/status")), "all of it again")
    home.broker.stop()
    with Mosquitto(strip.board) as broker:
        heard = strip.board.sh(f"mosquitto_sub {broker.options} -t '#' -v "
                               f"-C {len(everything)} -W 60")
        assert dict(line.split(" ", 1)
                    for line in heard.splitlines()) == everything
        broker.publish(f"{topic}/set", "red")
        strip.expect([RED] * 4)


@on(ODD)
def test_names_stay_text_and_ids_follow_the_board(strip, home):
    host = 'Küche "1" \\ %s'
    service = home.serve(host)
    entities = home.entities()
    assert len(entities) == 3 + len(LABELS)
    assert all(map(DISCOVERY.fullmatch, entities))
    for _, level, name in LABELS:
        config = home.entity(base(strip, level, host))
        assert config["name"] == name
        assert config["device"]["name"] == f"{host} apa102"
    home.send(base(strip, "a%252Bb", host), "red")
    strip.expect([BLACK, BLACK, RED])

    service.stop()
    assert not any(map(home.is_available, entities.values()))
    service = home.serve("renamed")
    assert home.entities().keys() == entities.keys()
    assert all(map(home.is_available, home.entities().values()))
    # This goes by yet another host name, and must see that they are in use.
    assert f"Removed 0 entities.\nKept the {len(entities)} " in home.forget()

    # Another board has the same host name. It warns, and removes only its own.
    service.stop()
    home.serve().stop()
    ours = home.latest()
    strip.board.put("/etc/machine-id", MACHINE_ID[::-1])
    service = home.serve()
    service.expect("another board")
    assert len(home.entities()) == 2 * len(entities)
    service.stop()
    assert f"Removed {len(entities)} entities" in home.forget()
    until(lambda: home.latest() == ours, "the other board's topics alone")


def test_strips_come_go_and_are_forgotten(board, attach, home):
    def expect_available(*wanted):
        until(lambda: {config["state_topic"] for config in
                       home.entities().values() if "schema" in config and
                       home.is_available(config)} ==
              {f"{light}/state" for light in wanted}, f"just {wanted}")

    service = home.serve()
    service.expect("no strip yet")
    strip = Attached(board, BARE, 6)
    home.callback(lambda: strip.remove())
    strip.run("apa102ctl attach --once leds=6 max_ma=99 zone=a:0-2 zone=b:3-5")
    expect_available(base(strip), base(strip, "a"), base(strip, "b"))
    ids = home.entities().keys()

    # An effect must not keep attach from working.
    home.send(base(strip), effect="rainbow")
    home.expect(base(strip), effect="rainbow")
    strip.run("apa102ctl attach --once label=desk zone= zone=b:0-1")
    home.send(base(strip, "b"), "blue")
    strip.expect([BLUE] * 2)
    expect_available(base(strip), base(strip, "b"))
    assert home.entities().keys() == ids

    assert "Removed 1 entity.\nKept the 4 " in home.forget()
    until(lambda: len(home.entities()) == 4, "the zone's removal")
    expect_available(base(strip), base(strip, "b"))
    strip.run("apa102ctl detach")
    expect_available()

    # Another strip takes its name and its bus's number, while it is gone.
    old = strip.device
    strip.remove()
    other = attach(WHOLE)
    strip = Attached(board, BARE, 6)
    assert strip.device != old
    strip.run(f"apa102ctl attach --once {strip.device} leds=6 max_ma=500")
    expect_available(base(strip), base(other), base(other, "all"))
    assert len(home.entities()) == 8

    # It goes while the service is stopped.
    service.stop()
    strip.run(f"apa102ctl -d {strip.name} detach")
    service = home.serve()
    expect_available(base(other), base(other, "all"))

    service.stop()
    assert home.forget() == "Removed 8 entities.\n"
    until(lambda: not home.latest(), "every topic to be cleared")
