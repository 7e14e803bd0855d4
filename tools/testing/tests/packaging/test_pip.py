# SPDX-License-Identifier: GPL-2.0-only
"""The Python module in a virtual environment, by Debian's pip, offline."""

import re

from board import host

SCRIPT = """from leds_apa102 import Strip
with Strip() as strip:
    strip[0] = strip[1, 2]
    strip[:2] = ["red", "blue"]
    strip.gamma = 2.2
    strip.max_mA = 500
    strip.brightness = 0.5
"""


def test_pip(checkout, tmp_path):
    host.install("python3-venv", "python3-mypy")
    page = (checkout / "Documentation/leds/apa102/python.rst").read_text()
    commands = re.search(r"code-block:: sh\n\n((?:\t.*\n)+)", page)[1]
    offline = ("env", "-i", f"HOME={tmp_path}", "PATH=/usr/bin",
               "PIP_NO_INDEX=1")
    host.run(*offline, "sh", "-ec", commands, cwd=checkout)

    python = tmp_path / "lights/bin/python"
    version = re.search('PACKAGE_VERSION="(.*)"',
                        (checkout / "dkms.conf").read_text())[1]
    assert host.run(python, "-c", "import importlib.metadata as m\n"
                    "from leds_apa102 import *\n"
                    "print(m.version('leds-apa102'), strips())",
                    cwd=tmp_path) == f"{version} []\n"

    # A type checker finds the hints there, and with them the two slips.
    (tmp_path / "script.py").write_text(SCRIPT)
    report = host.run("sh", "-c", '/usr/bin/python3 -m mypy --strict "$@"; :',
                      "mypy", "--python-executable", python, "script.py",
                      cwd=tmp_path)
    assert re.findall(r"(\d+): error", report) == ["6", "7"], report

    # Without git, pip builds in the checkout itself.
    host.run(*offline, python, "-m", "pip", "install", ".", cwd=checkout)
    assert host.run("git", "status", "-s", "--ignored", cwd=checkout) == ""
    host.run(*offline, python, "-m", "pip", "uninstall", "-y", "leds-apa102")
    assert list(tmp_path.glob("lights/lib/*/*/leds_apa102*")) == []
