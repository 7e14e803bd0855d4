# SPDX-License-Identifier: GPL-2.0-only
"""What make says on other systems, what ARGS selects, and how CI counts."""

import os
import subprocess

import pytest

from board import host
from runners import ci, test as runner


def make(tmp_path, target, release):
    """With no Python at that path, make's next step is to install it."""
    if release is not None:
        (tmp_path / "os-release").write_text(release)
    return subprocess.run(
        ["make", target, f"PYTHON={tmp_path}/python3", "SUDO=echo"],
        env={**os.environ, "OS_RELEASE": f"{tmp_path}/os-release"},
        cwd=host.TOP, capture_output=True, text=True)


@pytest.mark.parametrize("target", ["check", "demo", "test", "kunit", "lint",
                                    "bench"])
@pytest.mark.parametrize("release, name", [
    ('PRETTY_NAME="Ubuntu 24.04 LTS"\nID=ubuntu\nID_LIKE=debian\n'
     'VERSION_ID="24.04"\n', "Ubuntu 24.04 LTS"),
    ('PRETTY_NAME="Debian 11"\nID=debian\nVERSION_ID="11"\n', "Debian 11"),
    ('PRETTY_NAME="Debian sid"\nID=debian\n', "Debian sid"),
    (None, "Linux")], ids=["ubuntu", "old", "sid", "unknown"])
def test_another_system_is_told_at_once(tmp_path, target, release, name):
    done = make(tmp_path, target, release)
    assert done.returncode and done.stdout == ""
    assert f"this is {name}." in done.stderr
    assert "debian:13" in done.stderr and f"&& make {target}'" in done.stderr


@pytest.mark.parametrize("version", [12, 13])
def test_debian_goes_on(tmp_path, version):
    done = make(tmp_path, "demo", f'ID=debian\nVERSION_ID="{version}"\n')
    assert "Installing python3" in done.stderr
    assert "needs Debian" not in done.stderr


@pytest.mark.parametrize("output, status, summary", [
    ("== 5 passed, 7 deselected in 9.1s ==", 0, "5 passed, 0 failed"),
    ("= 1 failed, 5 passed, 2 skipped, 3 errors in 61s (0:01:01) =\n"
     "make: *** [Makefile:34: test] Error 1", 2,
     "5 passed, 4 failed, 2 skipped"),
    ("error: coverage is below 95 %\n= 5 passed in 1s =", 2,
     "5 passed, 1 failed"),
    ("lint: 6 passed, 1 failed", 2, "6 passed, 1 failed"),
    ("[01:02:03] Testing complete. Ran 9 tests: passed: 6, failed: 1, "
     "crashed: 2", 2, "6 passed, 3 failed"),
    ("Segmentation fault", 2, "0 passed, 1 failed"),
    ("", 0, "0 passed, 1 failed")])
def test_ci_counts(output, status, summary):
    assert ci.summary(ci.tally(output, status)) == summary


@pytest.mark.parametrize("words, arguments", [
    ("system/test_frames.py --kernel 7.x",
     "driver/system/test_frames.py --kernel 7.x"),
    ("system/test_examples.py::test_fade",
     "manual/test_examples.py::test_fade"),
    ("ctl/test_ctl_fuzz.py", "native/apa102ctl/test_ctl_fuzz.py"),
    ("apa102ctl/test_ctl_fuzz.py", "native/apa102ctl/test_ctl_fuzz.py"),
    ("ctl native", "apa102ctl native"),
    ("ctl --ignore native", "apa102ctl --ignore=native"),
    ("./ctl/ -k system", "apa102ctl native/apa102ctl -k system"),
    ("checked/test_builds.py", "driver/test_builds.py"),
    ("packaging clients", "packaging clients"),
    ("tests/driver/system/", "driver/system"),
    ("driver --ignore checked",
     "driver --ignore=driver/debug --ignore=driver/test_builds.py"),
    ("system/test_absent.py pi", "pi system/test_absent.py")])
def test_the_paths_in_args(words, arguments):
    assert runner.pytest_arguments(words.split()) == arguments.split()


def test_options_alone_apply_to_the_default_tests():
    arguments = runner.pytest_arguments(["-k", "ctl", "--kernel", "debug"])
    assert {"driver/system", "apa102ctl", "manual", "native"} < set(arguments)


def test_ci_leaves_no_test_file_out():
    ran = set(host.TESTS.glob("native/**/test_*.py"))
    assert "check" in ci.FILLERS["check"]
    for command in {**ci.BOARDS, **ci.FILLERS}.values():
        if "test" in command:
            words = runner.pytest_arguments(command[-1][5:].split())
            ignored = {host.TESTS / word.removeprefix("--ignore=")
                       for word in words if word.startswith("--ignore=")}
            for path in (host.TESTS / word for word in words):
                ran |= {path, *path.rglob("test_*.py")} - ignored
    assert set(host.TESTS.rglob("test_*.py")) <= ran
