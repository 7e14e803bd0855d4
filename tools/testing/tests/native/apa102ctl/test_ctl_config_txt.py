# SPDX-License-Identifier: GPL-2.0-only
"""apa102ctl check on a Raspberry Pi's config.txt, with the shipped overlays.

No firmware runs here. The running tree is the one that GOOD asks for.
"""

import struct
from pathlib import Path

import pytest

import native
from board import build, host
from checking import TREE, Findings

CONFIG = "/boot/firmware/config.txt"
OVERLAYS = "/boot/firmware/overlays"
GOOD = "dtoverlay=apa102,leds=12,max_ma=500"
BOOTED = {"compatible": b"apa,apa102\0", "reg": 0, "chain-length": 12,
          "spi-max-frequency": 2000000, "apa,max-current-milliamp": 500}
NO_CHROOT = 77
USUAL = """# For more options and information see
dtparam=audio=on
#dtoverlay=apa102,leds=1
dtoverlay=vc4-kms-v3d
include usercfg.txt
[cm5]
dtoverlay=dwc2,dr_mode=host
[all]
"""


class Pi:
    """The files of a Pi 4, in a folder."""

    def __init__(self, root):
        self.root = root
        self.put("/dev/kmsg", b"")
        self.sh("mkdir -p sys/class/misc")
        for name, value in {
                "model": b"Raspberry Pi 4 Model B Rev 1.4\0",
                "__overrides__/audio": b"", "__overrides__/spi": b"",
                "aliases/spi0": b"/bus\0", "aliases/spi1": b"/other\0",
                **{f"bus/strip@0/{name}": value
                   for name, value in BOOTED.items()}}.items():
            self.put(f"{TREE}/{name}", struct.pack(">I", value)
                     if isinstance(value, int) else value)
        for name in "apa102", "apa102-gpio":
            self.put(f"{OVERLAYS}/{name}.dtbo",
                     build.overlay(name).read_bytes())

    def put(self, path, data):
        """Write bytes as they are, and text as echo would."""
        path = self.root / path.lstrip("/")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data if isinstance(data, bytes) else
                         f"{data}\n".encode())

    def sh(self, script):
        host.run("sh", "-ec", script, cwd=self.root)

    def report(self):
        result = native.run(native.program(
            Path(__file__).with_name("check_config_txt.c")), cwd=self.root)
        if result.status == NO_CHROOT:
            raise host.Unavailable(result.err)
        return Findings(result)


@pytest.fixture
def pi(tmp_path):
    return Pi(tmp_path)


@pytest.fixture
def check(pi):
    """check(text) gives the report of the Pi with this config.txt."""
    def check(text):
        pi.put(CONFIG, text)
        return pi.report()

    return check


def test_lines_that_work_give_no_finding(check):
    for text in (
            USUAL + GOOD + "\ndtparam=spi=on\n",
            (USUAL + GOOD + "\n").replace("\n", "\r\n"),
            "dtoverlay=apa102:leds=12\n\n# limit\ndtparam=max_ma=0x1f4",
            f"[pi3]\n[pi4]\n  {GOOD},bus=0,cs=0,reverse=off,sk9822=no",
            "dtoverlay=apa102,leds=12\n[pi5]\ndtoverlay=other\n[all]\n"
            "dtparam=max_ma=500\ndtoverlay=other\ndtparam=speed=1",
            GOOD + ",power_pin=17,power_active_low,keep_pins,alone",
            GOOD + ",speed=2000000" * 4 + ",cs=0,,"):
        report = check(text)
        report.is_clean()
        assert "dtoverlay=apa102" in report.text


def test_parameters_that_the_firmware_ignores(check):
    for slip, *words in (
            (",maxma=500", "line 1:", "'maxma'", "Write max_ma,"),
            (",MAX_MA=500", "Write max_ma,"),
            (",colour=red", "'colour', which is no parameter"),
            (",max_ma=4A", "'max_ma=4A' is ignored", "no unit"),
            (",max_ma=0.5", "'max_ma=0.5' is ignored"),
            (",max_ma=0764", "is read as 500"),
            (",max_ma=4294967796", "is read as 500"),
            (",reverse=Yes", "is ignored", "=on or =off"),
            (",sk9822=OFF", "taken as on"),
            (",cs=9", "no such choice"),
            ("\ndtparam=limit=500", "line 2:", "'limit'"),
            ("\nmax_ma=500", "line 2:", "Put dtparam= before it"),
            ("\ndtoverlay=other\ndtparam=max_ma=9", "line 3:", "no strip"),
            ("\ndtoverlay=\ndtparam=reverse", "reverse reaches no strip"),
            (",speed=2000000" * 4 + ",cs=0,cs=0", "98 char", "loses 's=0'")):
        check(GOOD + slip).has_only(*words)


def test_lines_that_the_firmware_ignores(check):
    for text, *words in (
            ("dtoverlay=apa120,leds=12", f"no {OVERLAYS}/apa120.dtbo"),
            ("dtoverlay=apa102.dtbo\ndtparam=max_ma=5", "apa102.dtbo.dtbo"),
            ("dtoverly=apa102,leds=12", "Begin it with dtoverlay="),
            ("dtparam=apa102,leds=12", "Begin it with dtoverlay="),
            ("dtparam=max_ma=500\n" + GOOD, "line 1:", "reaches no strip"),
            (GOOD + "\n" + GOOD, "line 2 overwrites", "line 1,"),
            (GOOD.encode("utf-16"), "UTF-16")):
        check(text).has_only(*words)


def test_lines_that_the_running_tree_does_not_show(check):
    for text, *words in (
            (GOOD + ",leds=144", "leds should be 144, but is 12", "Reboot"),
            ("dtoverlay=apa102,leds=12", "max_ma should be unset, but is 500"),
            (GOOD + "\ndtparam=order=grb", "order should be grb"),
            (GOOD + ",reverse", "reverse should be on"),
            (GOOD + ",cs=1", "no such strip"),
            (GOOD + ",bus=1", "no such strip"),
            ("dtoverlay=apa102-gpio\n" + GOOD, "line 1 is not in effect")):
        check(text).has_only(*words)


def test_the_running_tree_decides_on_undocumented_forms(check):
    for line, oddity in (("dtoverlay = apa102, leds=12 max_ma=500", "spaces"),
                         (GOOD + "# desk", "a comment"),
                         ("DT" + GOOD[2:], "capitals")):
        report = check(line)
        assert report.problems == [] and oddity in report.notes[0]
        check(line.replace("500", "400")).has_only("not in effect", oddity)


def test_the_vendors_line_for_the_bus(check):
    check("dtoverlay=spi0-0cs,no_miso\n" + GOOD).is_clean()
    note, = check(GOOD + "\ndtoverlay=spi0-2cs").notes
    assert "line 2 sets up the strip's bus again" in note

    note, = check(GOOD + ",bus=4").notes
    assert "dtoverlay=spi4-1cs above" in note
    assert check(f"dtoverlay=spi4-1cs\n{GOOD},bus=4").notes == []


def test_headings(pi, check):
    report = check(f"{GOOD}\n[pi5]\ndtoverlay=apa102,bus=1")
    assert report.problems == [] and "below [pi5]" in report.notes[0]
    report = check(f"[gpio4=1]\n{GOOD},leds=99")
    assert report.problems == [] and "[gpio4=1]" in report.unchecked[0]

    for model, read, skipped in (("400 Rev 1.0", "pi4", "cm4"),
                                 ("3 Model B+", "pi3+", "pi4"),
                                 ("3 Model B Rev 1.2", "pi3", "pi3+"),
                                 ("Zero 2 W Rev 1.0", "pi0w", "pi3"),
                                 ("Compute Module 5 Rev 1.0", "pi5", "none")):
        pi.put(f"{TREE}/model", f"Raspberry Pi {model}")
        report = check(f"[{read}]\n{GOOD}\n[{skipped}]\n{GOOD}")
        assert report.problems == [] and len(report.notes) == 1, report.text
        assert "line 4: this Pi skips" in report.notes[0]


def test_includes(pi, check):
    pi.put("/boot/firmware/more.txt", "\ndtparam=maxma=5\n")
    check(GOOD + "\ninclude more.txt").has_only("/more.txt, line 2:")
    check(GOOD + "\n[pi5]\ninclude more.txt").is_clean()
    report = check("include config.txt\n" * 9)
    assert "more than 16 files" in report.unchecked[0]


def test_the_right_file_and_folder(pi, check):
    pi.put("/boot/config.txt", "DO NOT EDIT THIS FILE\n" + GOOD)
    check(USUAL).has_only("/boot/config.txt, line 2", "does not read")
    check(GOOD).is_clean()

    pi.sh("cd boot/firmware; mkdir current; mv overlays current")
    check(GOOD + "\nos_prefix=current/").is_clean()

    pi.sh(f"rm .{CONFIG}; mv boot/firmware/current/overlays boot")
    pi.report().is_clean()


def test_plain_debian_rewrites_config_txt(pi, check):
    pi.put("/etc/kernel/postinst.d/z50-raspi-firmware", b"")
    check("upstream_kernel=1\n" + GOOD).has_only("next kernel upgrade")
    pi.put("/etc/default/raspi-firmware-custom", GOOD)
    pi.report().is_clean()
    check("upstream_kernel=1\n").has_only("not in config.txt yet")


def test_a_damaged_overlay(pi, check):
    whole = build.overlay("apa102").read_bytes()
    for data in b"", whole[:300], whole[:80] + b"\xff" * (len(whole) - 80):
        pi.put(f"{OVERLAYS}/apa102.dtbo", data)
        check(GOOD).has_only("is damaged")


def test_the_users_text_stays_text(check):
    report = check((GOOD + ",\x1b[2J%s%n\u00a0=1").encode())
    report.has_only(r"'\x1b[2J%s%n\xc2\xa0'")
    assert report.text.isascii() and "\x1b" not in report.text
