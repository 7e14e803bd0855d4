# SPDX-License-Identifier: GPL-2.0-only
"""A strip's owner, who uses it in any order and keeps the two rules in mind.

The model knows only what power.rst promises. It reads none of the files that
the commands write, and takes the light from the bytes on the wire.
"""

import re
from math import inf
from typing import NamedTuple

from board.attached import Attached, spidev_node
from board.tree import Node

LEDS, CEILING, LED_UA = 20, 1100, 20000
LIMITS = 100, 200, 500, 1000
FOLDER = "/etc/apa102"
NODES = {
    "spidev": spidev_node(),
    "tree": Node(LEDS, {"apa,class-leds": 0}),
    "capped": Node(LEDS, {"apa,class-leds": 0,
                          "apa,max-current-milliamp": CEILING})}
# For a light that the limit has dimmed, and for rounding each colour
SLACK, ROUNDING = 1.02, 3 * LEDS / 255
LIMIT_WARNING = r"rises|ends|is gone|replaces the remembered|mA is not saved"
WARNINGS = {"limit": LIMIT_WARNING, "led_ua": r"led_ua.*(falls|not)",
            "feed": r"feed=.*(no longer|not saved)"}


class Protection(NamedTuple):
    limit: float
    led_ua: int
    # Of the one feed, which has half of the LEDs
    feed: float = inf

    @property
    def limits(self):
        return min(self.limit, self.feed) < inf


class Picture(NamedTuple):
    light: float
    protection: Protection
    is_promised: bool


def light_of(lights):
    """Return how many colours at full output these LEDs amount to."""
    return sum(sum(led[:3]) / 255 * led.level / 31 for led in lights)


def feed_ma(text):
    return int(text.split(":")[1]) if text else inf


class Owner:
    def __init__(self, board, kind):
        self.board, self.node = board, NODES[kind]
        self.is_tree = kind != "spidev"
        self.ceiling = CEILING if kind == "capped" else inf
        self.record = f"{FOLDER}/attached/{self.node.bus_name}-0.conf"
        self.story = [kind]
        # The parameters: in force, for good, and edited into the record
        self.running, self.lasting, self.edited = {}, {}, {}
        self.damage = None
        # The settings file: whether it has a line for the limit, and which
        self.has_line, self.saved, self.saved_brightness = False, inf, None
        self.has_fill = self.is_raised = False
        self.picture = self.spoilt = None
        self.stray = inf

        board.sh(f"rm -rf {FOLDER} /run/apa102; mkdir {FOLDER}")
        self.strip = Attached(board, self.node, LEDS)
        self.now = self.promised = self.stored()
        self.attach(leds=LEDS, class_leds=0, speed=1000000)

    def leave(self):
        self.strip.remove()
        self.board.sh(f"rm -rf {FOLDER} /run/apa102")

    def demand(self, condition, rule):
        assert condition, "\n".join([f"broken: {rule}", *self.story])

    def run(self, script):
        status, output = self.board.run(f"{{ {script}\n}} 2>&1")
        self.story += [f"$ {script}", *output.splitlines()]
        self.strip.look()
        return status, output

    def file(self, ending):
        label = self.lasting.get("label")
        return f"{FOLDER}/apa102{f'-{label}' if label else ''}.{ending}"

    def stored(self):
        """Return the most that the files allow at the next boot."""
        lasting = {**self.lasting, **self.edited}
        return Protection(
            min(self.ceiling, lasting.get("max_ma", inf), self.saved),
            lasting.get("led_ua", LED_UA), feed_ma(lasting.get("feed", "")))

    def measure(self):
        description = self.board.sh(
            f"cat {self.strip.sysfs}/device/apa102_description 2>&1 || :")
        led_ua = re.search(r"led-max-microamp u32 (\d+)", description)
        feed = re.search(r"apa,feeds u32 0 9 (\d+)", description)
        return Protection(int(self.strip.get("current_limit_ma")) or inf,
                          int(led_ua[1]) if led_ua else LED_UA,
                          int(feed[1]) if feed else inf)

    def settle(self, output="", now=(), later=()):
        """Rule 1. `now` and `later` name what the user has asked to weaken."""
        told = {name for name, pattern in WARNINGS.items()
                if re.search(pattern, output)}
        before, self.now = self.now, self.measure()
        self.demand(self.now.limit <= before.limit or
                    "limit" in {*now, *told}, "the limit rose in silence")
        self.demand(self.now.led_ua >= before.led_ua or not before.limits or
                    "led_ua" in {*now, *told}, "led_ua fell in silence")
        self.demand(min(self.now.feed, self.now.limit) <= before.feed or
                    {"feed", "limit"} & {*now, *told},
                    "a feed went in silence")

        old, new, free = self.promised, self.stored(), {*later, *told}
        self.promised = Protection(
            new.limit if "limit" in free else min(old.limit, new.limit),
            new.led_ua if "led_ua" in free or not old.limits else
            max(old.led_ua, new.led_ua),
            new.feed if "feed" in free or new.limit <= old.feed else
            min(old.feed, new.feed))

    def state_for_good(self, limit):
        if self.picture and limit > self.picture.protection.limit:
            self.is_raised = True

    # Commands

    def attach(self, once=False, step=0, rival=None, **named):
        """At its `step`, attach is killed and run again, or meets a rival."""
        line = f"apa102ctl attach{' --once' * once} " + " ".join(
            f"{name}={value}" for name, value in named.items())
        brightness = self.strip.name and self.strip.get("brightness")
        asked = {"limit" if name == "max_ma" else name for name, value in
                 named.items() if value != ""}
        if rival and rival != "kill":
            _, output = self.run(
                f"interrupt {step} 'apa102ctl {rival} > /tmp/rival 2>&1' "
                f"{line}; status=$?; cat /tmp/rival; rm -f /tmp/rival\n"
                "[ $status = 0 ] && echo both succeeded")
        else:
            _, output = self.run(
                f"interrupt {step} kill {line}; {line}" if rival else line)

        if self.damage and not once:
            self.demand(self.damage in self.board.get(self.record),
                        "an edit of the record was overwritten")
            return self.settle(output)

        if not self.damage:
            self.running.update(self.edited)
            self.lasting.update(self.edited)
            self.edited = {}
        self.running.update(named)
        if not once:
            if self.running.get("max_ma") != self.lasting.get("max_ma"):
                self.state_for_good(self.running["max_ma"])
            if self.picture and self.picture.protection.feed < feed_ma(
                    self.running.get("feed")) < inf:
                self.is_raised = True
            self.lasting = dict(self.running)

        if "both succeeded" in output and rival.startswith("config"):
            self.now = self.now._replace(limit=int(rival.split("=")[1]))
        self.settle(output, asked, () if once else asked)
        if "both succeeded" in output and rival == "save":
            self.have_saved(output, brightness)

    def config(self, limit):
        self.settle(self.run(f"apa102ctl config max_ma={limit}")[1], ["limit"])

    def dim(self, brightness):
        self.settle(self.run(f"apa102ctl brightness {brightness}")[1])

    def fill(self, color):
        self.settle(self.run(f"apa102ctl fill {color}")[1])

    def restore(self):
        self.settle(self.run("apa102ctl restore")[1])

    def have_saved(self, output, brightness):
        start = min(self.ceiling, self.running.get("max_ma", inf))
        self.saved = self.now.limit if self.now.limit < start else inf
        self.has_line, self.saved_brightness = True, brightness
        self.state_for_good(self.now.limit)
        self.settle(output)
        if not re.search(LIMIT_WARNING, output):
            self.promised = self.promised._replace(
                limit=min(self.promised.limit, self.now.limit))

    def save(self, option=""):
        self.strip.sync()
        light = light_of(self.strip.lights())
        _, output = self.run(f"apa102ctl save --all {option}")
        if option != "--picture-only":
            self.have_saved(output, self.strip.get("brightness"))
        if option and self.spoilt:
            self.demand(self.spoilt in self.board.get(self.file("picture")),
                        "a picture that cannot be read was replaced")
        elif option:
            self.picture = Picture(light, self.now, "start dark" not in output)
            self.is_raised = False

    # Edits

    def edit_record(self, name, value):
        """A value that is no number is a slip."""
        if self.damage:
            return
        line = f"{name} = {value}"
        self.run(f"sed -i '/^{name} /d' {self.record}; "
                 f"echo '{line}' >> {self.record}")
        if not isinstance(value, int):
            self.damage = line
            return
        self.edited[name] = value
        if name == "max_ma":
            self.state_for_good(value)
        self.settle(later=["limit" if name == "max_ma" else name])

    def mend_record(self):
        if self.damage:
            name, self.damage = self.damage.split()[0], None
            self.edit_record(name, 500 if name == "max_ma" else LED_UA)

    def add_limit(self, limit):
        """Beside a saved line it can only lower the limit, but who knows."""
        self.run(f"echo max_ma = {limit} >> {self.file('conf')}")
        self.has_line, self.saved = True, limit
        self.state_for_good(limit)
        self.settle(later=["limit"])

    def add_fill(self):
        self.run(f"echo fill = white >> {self.file('conf')}")
        self.has_fill = True

    def delete_settings(self):
        """That gives up the saved limit, but is no way to raise it."""
        self.run(f"rm -f {self.file('conf')}")
        self.has_line, self.saved, self.saved_brightness = False, inf, None
        self.has_fill = False
        self.settle(later=["limit"])

    def misplace_limit(self, limit):
        self.run(f"echo max_ma = {limit} > {FOLDER}/kitchen.conf")
        self.stray = limit

    def set_up_mqtt(self, host):
        self.run(f"echo host = {host} > {FOLDER}/mqtt.conf")

    def spoil_picture(self, text):
        self.run(f"printf '{text}\\n' > {self.file('picture')}")
        self.picture, self.spoilt = None, text.split("\\n")[-1]

    def tidy(self):
        self.run(f"rm -f {FOLDER}/kitchen.conf" +
                 f" {self.file('picture')}" * bool(self.spoilt))
        self.stray, self.spoilt = inf, None

    def reboot(self):
        """Return the most light of any update, with udev's rules run by hand.

        The SPI device and /run are made anew, as a boot makes them.
        """
        self.strip.remove()
        self.board.sh("rm -rf /run/apa102")
        self.strip = strip = Attached(self.board, self.node, LEDS)
        self.run("apa102ctl restore --log; " * self.is_tree +
                 "apa102ctl attach --saved --log; apa102ctl restore --log")
        self.story += [line for line in self.board.log() if "ctl: " in line]
        self.board.forget_log()
        if strip.name:
            strip.sync()
        lights = [0]
        for update in strip.updates():
            strip.chain.feed(update)
            lights.append(light_of(strip.chain.lights()))

        if self.damage:
            self.check_damaged_boot(max(lights))
            self.damage, name = None, self.damage.split()[0]
            self.edited[name] = 500 if name == "max_ma" else LED_UA
            self.run(f"sed -i '/^{name} /c{name} = {self.edited[name]}' "
                     f"{self.record}")
            self.state_for_good(500)
            self.promised = self.stored()
            return self.reboot()

        self.lasting.update(self.edited)
        self.running, self.edited = dict(self.lasting), {}
        self.now = self.measure()
        self.demand(self.now.limit <= self.promised.limit,
                    f"the boot lost the limit of {self.promised.limit}")
        self.demand(self.now.led_ua >= self.promised.led_ua or
                    not self.now.limits, "the boot lost led_ua")
        self.demand(self.now.feed <= self.promised.feed,
                    "the boot lost a feed")
        self.demand(self.saved_brightness in (None, strip.get("brightness")),
                    "the boot lost a saved setting")
        self.check_light(max(lights))
        return max(lights)

    def check_damaged_boot(self, light):
        self.demand(not light, "it lit despite a slip in the record")
        if self.strip.name and self.damage.startswith("max_ma"):
            meant = re.search(r"\d+", self.damage)
            most = int(meant[0]) if meant else LEDS
            self.demand(self.measure().limit <= most,
                        "a slip in the record ended the limit")

    def check_light(self, light):
        """Rule 2. And a strip that stayed dark for ever would keep it too."""
        picture, now = self.picture, self.now
        may_miss_limit = self.stray < now.limit
        if may_miss_limit and not self.has_line:
            self.demand(not light, "it lit though a limit may be misplaced")
        elif picture:
            self.demand(light <= picture.light * SLACK + ROUNDING or
                        self.is_raised, "the picture draws more than it did")
            self.demand(light or not (picture.light and picture.is_promised) or
                        may_miss_limit or
                        now.limit > picture.protection.limit or
                        now.feed > picture.protection.feed or
                        now.led_ua < picture.protection.led_ua,
                        "the picture stays dark for no reason")
        else:
            self.demand(bool(light) == self.has_fill or
                        (may_miss_limit and not light), "the fill is wrong")

    def meddle(self, dice):
        """Do one of the things that have ever lost a limit, or might."""
        pick, limit = dice.choice, dice.choice(LIMITS)
        once, speed = dice.random() < 0.5, 1000001 + len(self.story)

        def race(rival):
            if not (self.damage or self.edited):
                self.attach(step=dice.randint(1, 12), rival=rival, speed=speed)

        def edit_and_attach(name, value):
            self.edit_record(name, value)
            if dice.random() < 0.5:
                self.attach(speed=speed)

        def try_limits():
            first, tried, second = sorted(dice.sample(LIMITS, 3),
                                          reverse=dice.random() < 0.2)
            self.add_limit(first)
            self.add_limit(second)
            self.config(tried)

        pick([
            lambda: self.attach(once, max_ma=limit),
            lambda: self.attach(once, led_ua=pick([10000, 60000, 60000])),
            lambda: self.attach(once, label=pick(["desk", "new"])),
            lambda: self.attach(once, feed=pick([f"0-9:{limit}", ""])),
            lambda: race("kill"),
            lambda: race(f"config max_ma={min(LIMITS)}"),
            lambda: race("save"),
            lambda: self.config(pick([limit, "default"])),
            lambda: edit_and_attach(*pick([
                ("max_ma", limit), ("led_ua", 60000), ("max_ma", ""),
                ("max_ma", f"{limit} # new supply"), ("led_ua", "6O mA")])),
            try_limits,
            lambda: self.misplace_limit(limit),
            lambda: self.set_up_mqtt(pick(["pizero2w", "5a"])),
            lambda: self.spoil_picture(pick([
                "apa102-picture 2", "apa102-picture 1\\nsize 7 7"])),
            pick([self.restore, self.delete_settings, self.tidy,
                  self.mend_record])])()

    def live_a_day(self, dice):
        """Set up, meddle, save and reboot. Any of the first may be left out.

        A fault needs several steps in the right order, which they would seldom
        have if each were drawn alone.
        """
        pick = dice.choice
        for chance, step in [
                (0.5, lambda: self.attach(max_ma=pick(LIMITS[1:]))),
                (0.5, lambda: self.config(pick(LIMITS))),
                (0.3, lambda: self.dim(64)), (0.4, self.save),
                (1, lambda: self.meddle(dice)),
                (0.6, lambda: self.meddle(dice)),
                (0.4, lambda: self.config(pick(LIMITS))),
                (1, lambda: self.fill(pick(["white"] * 4 + ["red", "black"]))),
                (0.8, pick([self.save, self.add_fill] + 2 * [
                    lambda: self.save("--picture"),
                    lambda: self.save("--picture-only")])),
                (0.7, lambda: self.meddle(dice)), (1, self.reboot)]:
            if dice.random() < chance:
                step()
