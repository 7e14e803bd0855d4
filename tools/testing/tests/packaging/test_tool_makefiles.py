# SPDX-License-Identifier: GPL-2.0-only
"""Each tool builds, installs and uninstalls by its own Makefile."""

import os
import shutil

import pytest

from board import build, host

INSTALLED = ["bin/apa102ctl", "lib/systemd/system/apa102-ddp.service",
             "lib/systemd/system/apa102-remember.service",
             "lib/udev/rules.d/59-apa102ctl.rules",
             "share/bash-completion/completions/apa102ctl",
             "share/man/man1/apa102ctl.1"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A copy of the sources, built with each of the usual variables."""
    host.install("gcc", "libc6-dev", "make")
    top = tmp_path_factory.mktemp("build")
    for part in "tools/apa102ctl", "tools/lib", "include":
        shutil.copytree(host.TOP / part, top / part)
    folder = top / "tools/apa102ctl"
    host.run("make", "clean", cwd=folder)
    line = host.run("make", "CC=gcc", "CPPFLAGS=-D_FORTIFY_SOURCE=2",
                    "CFLAGS=-O1 -Werror", "LDFLAGS=-static", cwd=folder)
    assert line.startswith("gcc ") and "warning" not in line
    assert {"-D_FORTIFY_SOURCE=2", "-O1", "-static"} <= set(line.split())
    return folder


def files(folder):
    return sorted(str(path.relative_to(folder))
                  for path in folder.rglob("*") if path.is_file())


def test_install_and_uninstall(built, tmp_path):
    host.run("make", "install", f"DESTDIR={tmp_path}", cwd=built)
    prefix = tmp_path / "usr/local"
    assert files(prefix) == INSTALLED
    assert os.access(prefix / INSTALLED[0], os.X_OK)
    assert "\nExecStart=/usr/local/bin/apa102ctl listen" in \
        (prefix / INSTALLED[1]).read_text()
    assert '"/usr/local/bin/apa102ctl restore' in \
        (prefix / INSTALLED[3]).read_text()
    assert "\nExecStop=/usr/local/bin/apa102ctl save" in \
        (prefix / INSTALLED[2]).read_text()
    host.run("make", "uninstall", f"DESTDIR={tmp_path}", cwd=built)
    assert files(tmp_path) == []


def test_systemd_accepts_the_unit(built, tmp_path):
    if not shutil.which("systemd-analyze"):
        pytest.skip("this host has no systemd, and a test must not add one")
    host.run("make", "install", f"PREFIX={tmp_path}", cwd=built)
    unit = tmp_path / INSTALLED[1]
    assert unit.name not in host.run("systemd-analyze", "verify", "--man=no",
                                     unit)
    assert {"DynamicUser=yes", "SupplementaryGroups=spi"} <= \
        set(unit.read_text().splitlines())


def make(tool, *words):
    host.install("make", "gcc", "libc6-dev", "pkgconf", "libfuse3-dev")
    return host.run("make", "-s", "CFLAGS=-O0", "-C",
                    build.workspace("spidev-native") / "tools" / tool, *words)


@pytest.mark.parametrize("tool, wanted", [
    ("apa102-spidev", ["opt/bin/apa102-spidev",
                       "opt/lib/systemd/system/apa102-spidev.service",
                       "opt/share/man/man1/apa102-spidev.1"]),
    ("blinkt", [f"opt/share/leds-apa102/python/{name}" for name in (
        "blinkt.py", *sorted(f"leds_apa102/{path.name}" for path in
                             host.TOP.glob("tools/python/leds_apa102/*.*")))]
     )])
def test_the_other_tools_install_and_uninstall(tmp_path, tool, wanted):
    where = f"DESTDIR={tmp_path}", "PREFIX=/opt"
    assert make(tool, "install", *where) == ""
    assert files(tmp_path) == wanted
    for unit in tmp_path.rglob("*.service"):
        assert "\nExecStart=/opt/bin/apa102-spidev " in unit.read_text()
    make(tool, "uninstall", *where)
    assert files(tmp_path) == []


@pytest.mark.parametrize("flags", [
    ["PKG_CONFIG=false"], ["PKG_CONFIG=/nonexistent"],
    ["PKG_CONFIG=echo -lfor-another-machine; :"]])
def test_without_fuse_make_says_so_and_goes_on(tmp_path, flags):
    for target in "all", "install":
        assert "apt install pkgconf libfuse3-dev" in make(
            "apa102-spidev", target, f"DESTDIR={tmp_path}", *flags)
    assert files(tmp_path) == []
