# SPDX-License-Identifier: GPL-2.0-only
"""save and restore. clients/test_ctl_boot.py has udev's part."""

from pathlib import Path

import pytest

from board.strip import BLACK, BLUE
from board.tree import Node
from support import on
from tool import DESK, LONG, OVERLAID, settings, users

FILE = "/tmp/saved/my.conf"
OWN = "/etc/apa102/apa102-Desk.conf"
VERSION_1 = (Path(__file__).parent / "settings-v1.conf").read_text()
IN_VERSION_1 = {
    "color_order": "grb", "brightness": "200", "global_brightness": "20",
    "gamma": "2.20", "white_balance": "255 200 100", "hdr": "1",
    "keep_lit": "1", "current_limit_ma": "900", "frame_rate": "50",
    "refresh_ms": "60000"}


@pytest.fixture
def put(board):
    """put(text) makes that the only file in its folder."""
    def put(text):
        board.put(FILE, text.encode() if isinstance(text, str) else text)

    board.sh("rm -rf /tmp/saved /etc/apa102; mkdir /tmp/saved")
    return put


def check_version_1(strip, ctl):
    """Restore, check, and go back to the defaults."""
    defaults = settings(strip)
    ctl("restore", "--file", FILE)
    assert settings(strip) == {**defaults, **IN_VERSION_1}
    assert strip.board.read(f"{strip.sysfs}/frame") == b"\xff\x88\0" * 3
    strip.set(fill="000000", **{name: defaults[name] for name in IN_VERSION_1})


@on(DESK)
def test_version_1_opens_whole(strip, ctl, put):
    put(VERSION_1)
    check_version_1(strip, ctl)


@on(DESK)
def test_the_file_as_people_edit_it(strip, ctl, put):
    def around(quote):
        return "\n".join(line.replace("= ", f"= {quote[0]}") + quote[-1]
                         if "= " in line else line
                         for line in VERSION_1.splitlines())

    windows = VERSION_1.replace("\n", "\r\n")
    for text in [
            VERSION_1.upper(), windows, VERSION_1.replace("\n", "\r"),
            VERSION_1.rstrip(), VERSION_1.replace("2.20", "2,2"),
            VERSION_1.replace(" = ", "="), VERSION_1.replace(" ", "\u00a0"),
            VERSION_1.replace("\n", " \n\n\t"), VERSION_1.split("\n", 1)[1],
            around('"'), around("'"), around("\u201c\u201d"),
            ("# B\u00fcro\n" + VERSION_1).encode("cp1252"),
            *(windows.encode(name) for name in (
                "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
            ("\ufeff" + windows).encode("utf-16-be")]:
        put(text)
        check_version_1(strip, ctl)


@on(DESK)
def test_save_and_restore_by_the_name_of_the_strip(strip, ctl, refused, put):
    path = "/etc/apa102/apa102-Desk.conf"
    assert f"no {path}" in refused(1, "restore")
    member, _ = users(strip)
    assert "sudo" in refused(1, "save", before=member)

    defaults = settings(strip)
    strip.set(format="lbgr32", **IN_VERSION_1)
    ctl("save")
    assert strip.board.get(path).splitlines() == ["version = 1"] + [
        line for line in ctl("config").splitlines()
        if not line.startswith(("format", "power_off_ms"))]
    assert strip.board.sh(f"stat -c %a {path}") == "644\n"

    strip.unbind()
    strip.bind()
    strip.set(fill="0000ff")
    ctl("restore")
    assert settings(strip) == {**defaults, **IN_VERSION_1}
    assert strip.board.read(f"{strip.sysfs}/frame") == bytes(BLUE) * 3


@on(DESK)
def test_save_keeps_the_comments_and_the_fill(strip, ctl, put):
    put(VERSION_1.encode("utf-16"))
    strip.set(**{**IN_VERSION_1, "gamma": 3})
    ctl("save", "--file", FILE)
    assert strip.board.read(FILE).decode() == VERSION_1.replace("2.20", "3.00")


@on(DESK)
def test_save_replaces_the_file_whole_or_not_at_all(strip, ctl, refused, put):
    board = strip.board
    board.sh("mount -t tmpfs -o size=4k small /tmp/saved")
    try:
        put("# Mine\n")
        assert "No space" in refused(1, "save", "--file", FILE)
        assert board.get(FILE) == "# Mine"
        assert board.list("/tmp/saved/*") == ["my.conf"]
    finally:
        board.sh("umount /tmp/saved")

    put("# Mine\n")
    board.sh(f"chmod 640 {FILE}; chown 7:8 {FILE}; ln -s {FILE} {FILE}.link")
    with board.open(FILE) as reader:
        ctl("save", "--file", f"{FILE}.link")
        assert reader.read(100) == b"# Mine\n"
    assert board.get(FILE).startswith("version = 1\n# Mine\ncolor_order")
    assert board.sh(f"stat -c '%a %u %g' {FILE}") == "640 7 8\n"


@on(DESK)
def test_through_pipes(strip, ctl, put):
    strip.set(gamma=3)
    put(ctl("save", "--file", "-"))
    strip.set(gamma=1)
    ctl("restore", "--file", "-", stdin=FILE)
    assert strip.get("gamma") == "3.00"


@on(DESK)
def test_a_bad_line_is_named_and_nothing_changes(strip, refused, put):
    before = settings(strip)
    for line, cause in [
            ("gamma = 9", "1 to 4"), ("gamma 2.2", "NAME = VALUE"),
            ("gamma = 2.2 # soft", "a line of its own"), ("hdr =", "0 or 1"),
            ("; comment", "starts with #"), ("fill = reddish", "colour"),
            ("current_limit_ma = 2", "at least the 3"), ("\0", "NAME = VALUE"),
            ("version = 2", "newer apa102ctl"), ("version = x", "must be 1")]:
        put(f"brightness = 9\r\nfill = red\r\n\r\n{line}\r\nframe_rate = 9")
        message = refused(1, "restore", "--file", FILE)
        assert f"{FILE}, line 4: " in message and cause in message
    assert settings(strip) == before
    assert strip.updates() == [] and strip.colors() == [BLACK] * 3


@on(DESK)
def test_save_spares_a_file_that_it_cannot_read(strip, refused, put):
    for text in "version = 2\ngamma = 2", "Dear diary":
        put(text)
        assert "line 1" in refused(1, "save", "--file", FILE)
        assert strip.board.get(FILE) == text


@on(DESK)
def test_an_unknown_name_is_a_warning(strip, warned, put):
    put("sparkle = 3\nformat = lbgr32\ngamma = 2\n")
    before = settings(strip)
    first, second = warned("restore", "--file", FILE).splitlines()
    assert "line 1" in first and "sparkle" in first and "format" in second
    assert settings(strip) == {**before, "gamma": "2.00"}
    warned("save", "--file", FILE)
    assert "sparkle = 3" in strip.board.get(FILE)


@on(DESK)
def test_a_file_has_64_kib_at_most(strip, ctl, refused, put):
    put("gamma = 2\n#".ljust(65536, "."))
    ctl("restore", "--file", FILE)
    assert "64 KiB" in refused(1, "save", "--file", FILE)
    put("gamma = 3\n#".ljust(65537, "."))
    for path in FILE, "/dev/zero":
        assert "64 KiB" in refused(1, "restore", "--file", path)
    assert strip.get("gamma") == "2.00"


@on(OVERLAID)
def test_the_ceiling_of_the_overlay_holds(strip, ctl, warned, put):
    for limit in 0, 501:
        strip.set(current_limit_ma=100, gamma=1)
        put(f"current_limit_ma = {limit}\ngamma = 2")
        assert "ceiling of 500" in warned("restore", "--file", FILE)
        assert strip.get("current_limit_ma") == "500"
        assert strip.get("gamma") == "2.00"
    put("current_limit_ma = 499")
    ctl("restore", "--file", FILE)
    assert strip.get("current_limit_ma") == "499"


@on(OVERLAID)
def test_it_tells_what_it_replaces_of_the_overlay(strip, ctl, warned, put):
    put("color_order = grb\nglobal_brightness = 31")
    message = warned("restore", "--file", FILE)
    assert "grb replaces the device tree's rgb" in message
    assert "31 replaces the device tree's 8" in message
    assert strip.get("color_order") == "grb"
    put("color_order = RGB\nglobal_brightness = 8")
    ctl("restore", "--file", FILE)


@on(DESK)
def test_messages_can_go_to_the_kernels_log(strip, refused, put):
    put("gamma = 9")
    assert refused(1, "restore", "--log", "--file", FILE) == ""
    first, second = [line for line in strip.board.log()
                     if line.startswith("apa102ctl: ")]
    assert "line 1: gamma" in first and "nothing" in second


@on(OVERLAID)
def test_the_sample_with_defaults_opens_whole(strip, warned, put):
    first = settings(strip)
    strip.set(**{**IN_VERSION_1, "current_limit_ma": 99})
    put((Path(__file__).parent / "settings-v1-default.conf").read_text())
    assert "rises from 99 to 400" in warned("restore", "--file", FILE)
    assert settings(strip) == {**first, "brightness": "200",
                               "current_limit_ma": "400"}


def test_what_was_never_changed_follows_the_overlay(attach, ctl, warned, put):
    old = attach(OVERLAID)
    old.set(gamma=2)
    ctl("save", "--file", FILE)
    assert [line for line in old.board.get(FILE).splitlines()
            if not line.endswith(" = default")] == \
        ["version = 1", "gamma = 2.00"]

    new = attach(DESK)
    first = settings(new)
    new.set(current_limit_ma=99)
    assert "99 mA ends" in warned("-d", "desk", "restore", "--file", FILE)
    assert settings(new) == {**first, "gamma": "2.00"}


@on(OVERLAID)
def test_a_limit_saved_before_default_existed(strip, warned, ctl, put):
    put(VERSION_1.replace("900", "400"))
    assert "400 replaces the device tree's 500" in \
        warned("restore", "--file", FILE)
    ctl("config", "max_ma=default")
    put(VERSION_1.replace("900", "500"))
    ctl("save", "--file", FILE)
    assert "current_limit_ma = default" in strip.board.get(FILE)


@on(OVERLAID)
def test_save_loses_no_limit_in_silence(strip, ctl, warned, refused, put):
    put("max_ma = 500")
    ctl("save", "--file", FILE)
    assert "current_limit_ma = 500" in strip.board.get(FILE)
    put("max_ma = 100")
    assert "rises from 100 to 500" in warned("save", "--file", FILE)
    put("max_ma = 1OO")
    assert "line 1" in refused(1, "save", "--file", FILE)
    assert strip.board.get(FILE) == "max_ma = 1OO"
    for text in "curent_limit = lots", "maxma =", "max_ma = 500A":
        put(text)
        assert "line 1" in refused(1, "restore", "--file", FILE)


@on(DESK)
def test_a_line_meant_as_the_limit_is_the_limit(strip, start, put):
    for text, warning in [
            ("max_ma = 100", ""), ("Max mA=0.1 A", ""),
            ("curent_limit_ma = 100", "taken to mean"),
            ("curent_limit = 100", "taken"), ("led_currnet = 100", "taken"),
            ("current_limit = 100", "taken to mean"),
            ("max_am = 100", "taken to mean"), ("budget = 100mA", "taken"),
            ("dtoverlay=apa102,leds=3,max_ma=100,order=bgr", "taken"),
            ("max_ma = 100\ncurrent_limit_ma = default", "lower"),
            ("max_ma = 100\ncurrent_limit_ma = 900", "lower"),
            ("max_ma = 100\nmax_ma = 0", "lower"),
            ("max_ma = 50\nmax_ma = 100", "replaces")]:
        strip.set(current_limit_ma=0)
        put(text)
        status, _, message = start("restore", "--file", FILE).wait()
        assert (status, strip.get("current_limit_ma")) == (0, "100"), text
        assert warning in message and bool(warning) == bool(message), text


@on(DESK)
def test_default_does_not_end_a_limit_in_silence(strip, ctl, warned, put):
    put("max_ma = default")
    strip.set(current_limit_ma=100)
    assert "limit of 100 mA ends" in warned("restore", "--file", FILE)
    assert strip.get("current_limit_ma") == "0"
    ctl("restore", "--file", FILE)


@on(DESK)
def test_an_old_scene_raises_no_limit_in_silence(strip, ctl, warned, put):
    put("max_ma = 20A")
    strip.set(current_limit_ma=2000)
    assert "rises from 2000 to 20000" in warned("restore", "--file", FILE)
    strip.set(current_limit_ma=30000)
    ctl("restore", "--file", FILE)


@on(LONG)
def test_amps_are_suggested_only_for_a_small_number(strip, refused):
    assert "write 60A" in refused(2, "config", "max_ma=60")
    assert "amps" not in refused(2, "config", "max_ma=500")


@on(Node(100, {"apa,class-leds": 0, "apa,max-current-milliamp": 110}))
def test_a_limit_that_leaves_a_colour_dark_is_named(strip, ctl, warned, put):
    assert "limit of 110 mA is too low" in warned("fill", "white")
    assert strip.colors() == [BLACK] * 100
    ctl("fill", "blue")
    assert strip.colors() == [(0, 0, 1)] * 100
    ctl("config", "hdr=1", "max_ma=105")
    ctl("fill", "white")
    put("max_ma = default")
    assert "rises from 105 to 110" in warned("restore", "--file", FILE)


@on(DESK)
def test_other_names_are_not_taken_for_a_limit(strip, warned, put):
    put("gama = 2\nlamp = 100\npower_off_ms = 500\nfps_limit = 60\nleds = 60")
    assert warned("restore", "--file", FILE).count("ignored") == 5
    assert strip.get("current_limit_ma") == "0"


@on(DESK)
def test_at_boot_a_bad_file_still_gives_its_limit(strip, refused, warned, put):
    """Three dark LEDs draw 3 mA, so that limit keeps the strip dark."""
    for text, limit in [
            ("gamma = 9\nmax_ma = 100", 100), ("max_ma: 100", 100),
            ("max_ma = 100 # USB", 100), ("version = 2\nmax_ma = 100", 100),
            ("max_ma = default # none", 0), ("max_ma = 1,500", 3),
            ("max_power = 10W", 3), ("max_ma = 2", 3)]:
        strip.set(current_limit_ma=0)
        put(f"brightness = 9\n{text}")
        assert "line" in refused(1, "restore", "--file", FILE)
        assert strip.get("current_limit_ma") == "0"
        refused(1, "restore", "--log", "--file", FILE)
        assert strip.get("current_limit_ma") == str(limit), text
        assert strip.get("brightness") == "255"
    assert "stays dark" in warned("fill", "white")
    assert strip.colors() == [BLACK] * 3


@on(DESK)
def test_a_misnamed_file_is_found(strip, refused, put):
    board = strip.board
    board.sh("mkdir /etc/apa102")
    assert refused(1, "restore", "--log") == ""
    assert not [line for line in board.log() if "apa102ctl" in line]

    for path, named, limit in [
            ("/etc/apa102/desk.conf", True, 100), (OWN + ".txt", True, 100),
            ("/etc/apa102_desk.conf", True, 100), (OWN + ".bak", False, 0),
            ("/etc/apa102/apa102.conf", True, 0)]:
        strip.set(current_limit_ma=0)
        board.put(path, "max_ma = 100")
        assert (f"{path} has a current" in refused(1, "restore")) == named
        assert strip.get("current_limit_ma") == "0"
        refused(1, "restore", "--log")
        board.sh(f"rm {path}")
        assert strip.get("current_limit_ma") == str(limit), path
