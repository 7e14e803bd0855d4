# SPDX-License-Identifier: GPL-2.0-only
"""config and brightness."""

from board.chips import Light
from board.tree import Node
from formulas import milliamps
from support import on
from tool import DESK, OVERLAID, decode, settings, users

CAPPED = Node(12, {"apa,max-current-milliamp": 500})


@on(DESK)
def test_it_prints_what_can_be_changed(strip, ctl):
    printed = dict(line.split(" = ") for line in ctl("config").splitlines())
    assert printed == {**settings(strip), "format": "rgb24",
                       "power_off_ms": "0"}
    writable = strip.board.sh(f"cd {strip.sysfs}; find . -maxdepth 1 -type f "
                              "-perm -644").replace("./", "").split()
    assert set(printed) == set(writable) - {"frame", "uevent"}


@on(DESK)
def test_values_as_people_type_them(strip, ctl):
    for line, name, value in [
            ("gamma=2.2", "gamma", "2.20"), ("GAMMA = 1,8", "gamma", "1.80"),
            ("white_balance=255 200 100", "white_balance", "255 200 100"),
            ("white-balance=#ff8000", "white_balance", "255 128 0"),
            ("colour_order=GRB", "color_order", "grb"), ("hdr=on", "hdr", "1"),
            ("keep_lit=Yes", "keep_lit", "1"),
            ("brightness=50%", "brightness", "128"),
            ("global_brightness=7", "global_brightness", "7"),
            ("current_limit_ma=500mA", "current_limit_ma", "500"),
            ("frame_rate='30'", "frame_rate", "30"),
            ("refresh_ms=60000", "refresh_ms", "60000"),
            ("max_ma=2A", "current_limit_ma", "2000"),
            ("MAX-MA = 1,5 amps", "current_limit_ma", "1500"),
            ("max_ma=none", "current_limit_ma", "0"),
            ("order=rgb", "color_order", "rgb"),
            ("white_balance=off", "white_balance", "255 255 255"),
            ("white_balance=(9, 8, 7)", "white_balance", "9 8 7"),
            ("white_balance=None", "white_balance", "255 255 255"),
            ("gamma=off", "gamma", "1.00"),
            ("frame_rate=60.0 Hz", "frame_rate", "60"),
            ("refresh_ms=1m30s", "refresh_ms", "90000"),
            ("refresh_ms=0.2sec", "refresh_ms", "200"),
            ("refresh_ms=1 hour 2 min", "refresh_ms", "3720000"),
            ("refresh_ms=2m05", "refresh_ms", "125000"),
            ("refresh_ms=1:30", "refresh_ms", "90000"),
            ("refresh_ms=never", "refresh_ms", "0"),
            ("format=lbgr32", "format", "rgb24 rgb48le [lbgr32]")]:
        before = settings(strip)
        assert ctl("config", *line.split()) == ""
        assert settings(strip) == {**before, name: value}


@on(CAPPED)
def test_it_changes_all_or_none(strip, ctl, refused):
    before = settings(strip)
    for bad, cause in [
            ("gamma=5", "1 to 4"), ("gamma=", "1 to 4"), ("gama=2", "gamma"),
            ("brightness=256", "0 to 255"), ("color_order=rgg", "rbg"),
            ("refresh_ms=99999999999", "whole number"), ("hdr=2", "0 or 1"),
            ("chain_length=5", "no setting"), ("fill=red", "fill COLOUR"),
            ("LEDs=5", "apa102ctl attach"),
            ("current_limit_ma=501", "500"), ("current_limit_ma=0", "500"),
            ("current_limit_ma=11", "from 12"), ("max_ma=2", "write 2A"),
            ("max_ma=0.0001A", "whole number"), ("max_ma=2.000", "whole"),
            ("frame_rate=29.97", "whole number")]:
        assert cause in refused(2, "config", "frame_rate=9", bad, "hdr=1")
    assert "NAME=VALUE" in refused(2, "config", "gamma", "2.2")

    member, _ = users(strip)
    strip.board.sh(f"chmod 666 {strip.sysfs}/frame_rate")
    assert "permission" in refused(1, "config", "frame_rate=9", "refresh_ms=9",
                                   before=member)
    assert settings(strip) == before

    ctl("config", "frame_rate=9", "hdr=1")
    assert settings(strip) == {**before, "frame_rate": "9", "hdr": "1"}


@on(DESK)
def test_the_lower_limit_holds_while_the_rest_changes(strip, ctl):
    strip.set(brightness=10, fill="ffffff")
    for line in ("brightness=255 current_limit_ma=40",
                 "current_limit_ma=0 brightness=10"):
        ctl("config", *line.split())
        strip.sync()
        for update in strip.updates():
            assert milliamps([Light(*color, 31)
                              for color in decode(update, 3)]) <= 40


@on(DESK, OVERLAID, Node(2, {"compatible": "newstar,hd108"}))
def test_default_is_what_the_strip_started_with(strip, warned):
    first = settings(strip)
    strip.set(format="lbgr32", color_order="gbr", brightness=9, gamma=3,
              global_brightness=9, white_balance="1 2 3", hdr=1, keep_lit=1,
              current_limit_ma=99, frame_rate=9, refresh_ms=9999)
    assert all(value != first[name] for name, value in settings(strip).items())
    message = warned("config", *(f"{name}=Default" for name in first))
    assert ("99 mA ends" in message) == (first["current_limit_ma"] == "0")
    assert settings(strip) == first


@on(DESK)
def test_brightness(strip, ctl, refused):
    for text, value in [("128", 128), ("100%", 255), ("50%", 128), ("0", 0),
                        ("+10%", 26), ("10%+", 52), ("10%-", 26), ("-6", 20),
                        ("-10%", 0), ("1 %", 3), ("+255", 255)]:
        assert ctl("brightness", *text.split()) == ""
        assert ctl("brightness") == f"{value}\n", text
        assert strip.get("brightness") == str(value)
    for text in "256", "101%", "half", "+5-", "1.5", "-":
        assert "+10%" in refused(2, "brightness", text)
    assert strip.get("brightness") == "255"
