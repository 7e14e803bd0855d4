# SPDX-License-Identifier: GPL-2.0-only
"""make install and make uninstall with DESTDIR: files, and nothing else."""

import re

import pytest

from board import host


@pytest.fixture
def root(tmp_path):
    (tmp_path / "an image").mkdir()
    return tmp_path / "an image"


@pytest.fixture
def make(toolless, root):
    return lambda *words, source=toolless: host.run(
        "make", *words, f"DESTDIR={root}", "CFLAGS=-O0", cwd=source)


def contents(root):
    return {str(path.relative_to(root)): path.is_file() and path.read_bytes()
            for path in root.rglob("*")}


@pytest.mark.parametrize("boot", ["boot/firmware", "boot"])
def test_install_twice_and_take_back(overlays, root, make, boot):
    (root / boot / "overlays").mkdir(parents=True)
    (root / boot / "overlays/other.dtbo").write_text("someone else's")
    (root / boot / "config.txt").write_text("dtparam=audio=on\n")
    (root / "usr/local/bin").mkdir(parents=True)
    before = contents(root)

    output = make("install")
    assert f" /{boot}/config.txt" in output
    assert output.split()[-1] == "dtoverlay=apa102,leds=60"
    after = contents(root)
    assert before.items() < after.items()
    assert after[f"{boot}/overlays/apa102.dtbo"] == \
        overlays["apa102"].read_bytes()
    assert f"{boot}/overlays/apa102-rock-pi-4.dtbo" not in after
    assert {"etc/udev/rules.d/60-leds-apa102.rules",
            "usr/local/share/leds-apa102/u-boot/apa102-rock-pi-4.dtbo",
            "usr/local/include/linux/leds-apa102.h",
            "usr/local/bin/apa102-ledmap"} < set(after)

    make("install", "PREFIX=/opt/leds")
    assert not (root / "usr/local/bin/apa102-ledmap").exists()
    assert (root / "opt/leds/bin/apa102-ledmap").exists()

    make("uninstall")
    assert contents(root) == before
    assert "Nothing to take back" in make("uninstall")


def test_the_tools_follow_the_prefix(checkout, root, make):
    make("install", "PREFIX=/opt/leds", source=checkout)
    assert "apa102ctl" in host.run(root / "opt/leds/bin/apa102ctl", "--help")
    assert (root / "opt/leds/share/man/man1/apa102ctl.1").exists()
    for caller in ("opt/leds/lib/systemd/system/apa102-ddp.service",
                   "etc/udev/rules.d/59-apa102ctl.rules"):
        assert "/opt/leds/bin/apa102ctl " in (root / caller).read_text()
    assert host.run("git", "status", "-s", "--ignored", cwd=checkout) == ""
    make("uninstall")
    assert contents(root) == {}


@pytest.mark.parametrize("marker, line", [
    ("armbianEnv.txt", "user_overlays=apa102-"),
    ("uEnv.txt", "uboot_overlay_addr4=/lib/firmware/apa102-"),
    ("vmlinuz", "dtoverlay=apa102")])
def test_other_boards_get_their_own_line(root, make, marker, line):
    (root / "boot").mkdir()
    (root / "boot" / marker).touch()
    assert make("install").split()[-1].startswith(line)
    assert contents(root / "boot") == {marker: b""}
    assert not (root / "etc/kernel").exists()


def test_overlaydir(root, make):
    assert " /media/boot/config.txt" in \
        make("install", "OVERLAYDIR=/media/boot/overlays")
    assert (root / "media/boot/overlays/apa102-blinkt.dtbo").exists()


def test_a_file_of_the_user_is_not_overwritten(root, make):
    (root / "boot/overlays").mkdir(parents=True)
    for name in "apa102", "apa102-gpio":
        (root / f"boot/overlays/{name}.dtbo").write_text("home-made")
    before = contents(root)
    with pytest.raises(host.Failure, match="overlays/apa102.dtbo exists") as e:
        make("install")
    assert "overlays/apa102-gpio.dtbo exists" in str(e.value)
    assert contents(root) == before


def test_an_upgrade_that_fails_halfway_is_taken_back(root, make):
    (root / "boot/overlays").mkdir(parents=True)
    make("install")
    # Its files are copied in order, and no folder can be made in this one.
    (root / "usr/taken").write_text("a file")
    before = contents(root)
    with pytest.raises(host.Failure, match="that was installed is back"):
        make("install", "PREFIX=/usr/taken")
    assert contents(root) == before
    assert "Usage" in host.run(root / "usr/local/bin/apa102-ledmap",
                               "--help").title()


def test_a_relative_prefix_is_refused(root, make):
    with pytest.raises(host.Failure, match="PREFIX=usr: .* absolute"):
        make("install", "PREFIX=usr")
    assert contents(root) == {}


def test_there_is_one_version():
    versions = {re.search(pattern, (host.TOP / name).read_text())[1]
                for name, pattern in [
                    ("dkms.conf", r'PACKAGE_VERSION="(.*)"'),
                    ("debian/changelog", r"\((.*)\)"),
                    ("tools/apa102ctl/main.c", r'VERSION\s+"(.*)"')]}
    assert len(versions) == 1
