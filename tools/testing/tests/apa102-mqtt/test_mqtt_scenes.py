# SPDX-License-Identifier: GPL-2.0-only
"""States that are stored and sent back, as Home Assistant's scenes do."""

import itertools
import json
import random

import pytest

from board.agent import until
from board.strip import BLACK, BLUE, GREEN, RED, rgb24
from board.tree import Node
from home import base, rgb, shown
from support import on

pytestmark = pytest.mark.once

# The last two pixels are in no zone.
ZONED = Node(8, children=[
    {"reg": 0, "apa,pixel-count": 3, "label": "left"},
    {"reg": 3, "apa,pixel-count": 3, "label": "right"}])


def lights_of(strip):
    return [base(strip), base(strip, "left"), base(strip, "right")]


def store(home, strip):
    """The answer to the setting comes last in a report of every state."""
    home.command(f"{base(strip)}/brightness", "255")
    return {light: home.state(light) for light in lights_of(strip)}


def as_home_assistant(state):
    """What reproduce_state.py and schema_json.py make of a stored state."""
    if state["state"] == "OFF":
        return {"state": "OFF"}
    return {key: value for key, value in state.items() if key != "color_mode"}


def recall(home, scene, order):
    for light in order:
        home.command(light, **as_home_assistant(scene[light]))


@on(ZONED)
def test_left_red_and_right_off_in_every_order(strip, home):
    home.serve()
    light, left, _ = lights_of(strip)
    home.command(left, "red")
    scene = store(home, strip)
    assert scene[light]["color"] == rgb(*RED)
    for order in itertools.permutations(scene):
        home.command(light, "blue")
        recall(home, scene, order)
        assert shown(strip) == [RED] * 3 + [BLACK] * 5, order

    # Whoever picks the colour that the strip reports means all of it.
    home.send(light, state="ON", color=rgb(*RED), brightness=255, effect="off")
    strip.expect([RED] * 8)


@on(ZONED)
def test_effects_come_back_in_their_colour(strip, home):
    home.serve()
    light, left, right = lights_of(strip)
    home.command(light, effect="fire")
    fire = store(home, strip)
    assert fire[light]["color"] == rgb(255, 96, 0)
    home.command(right, "green")
    partly = store(home, strip)

    for order in [light, left, right], [right, left, light]:
        for scene in fire, partly:
            home.command(light, "blue")
            recall(home, scene, order)
            assert store(home, strip) == scene
            picture = shown(strip)
            assert picture[0][0] and not any(blue for _, _, blue in picture)
            assert (picture[3:6] == [GREEN] * 3) == (scene is partly)

    home.send(light, "white", '{"effect": "fire"}', '{"effect": "off"}')
    strip.expect([(255, 255, 255)] * 8)


@on(ZONED)
def test_a_scene_outlasts_the_service(strip, home):
    service = home.serve()
    light, left, right = lights_of(strip)
    for each, payload in (light, "004000"), (left, "red"), (right, "OFF"):
        home.command(each, payload)
    scene = store(home, strip)
    home.command(light, "blue")

    for order in [light, left, right], [right, left, light]:
        service.stop()
        strip.set(fill="0000ff")
        strip.expect([BLUE] * 8)
        service = home.serve()
        recall(home, scene, order)
        strip.expect([RED] * 3 + [BLACK] * 3 + [(0, 64, 0)] * 2)


@on(ZONED)
def test_every_state_sent_back_in_a_shuffled_order(strip, home, seed):
    home.serve()
    dice = random.Random(seed)

    def color():
        return [dice.choice([0, 255, dice.randrange(256)]) for _ in "rgb"]

    def change():
        if dice.random() < 0.2:
            strip.write(rgb24([color() for _ in range(8)]))
            strip.sync()
            return
        home.command(dice.choice(lights_of(strip)), **dice.choice([
            {"state": "OFF"}, {"state": "ON"}, {"color": rgb(*color())},
            {"color": rgb(*color()), "brightness": dice.randrange(256)},
            {"color_temp": dice.randrange(1000, 10001)},
            {"brightness": dice.choice([1, 3, dice.randrange(256)])}]))

    scenes = []
    for _ in range(10):
        for _ in range(3):
            change()
        scenes.append((store(home, strip), shown(strip)))

    for scene, picture in dice.sample(scenes, len(scenes)):
        present, order = store(home, strip), dice.sample(list(scene), 3)
        if dice.random() < 0.5:
            # Home Assistant skips a light that is as it should be.
            recall(home, scene, [
                light for light in order if as_home_assistant(scene[light]) !=
                as_home_assistant(present[light])])
        else:
            for light in order:
                home.command(light, json.dumps(scene[light]))
        until(lambda: shown(strip) == picture, f"{picture} from {scene}", 10)
