# SPDX-License-Identifier: GPL-2.0-only
"""What needs no strip: usage, manual and completion."""

import re
import shlex
import subprocess

import pytest

import native
from board import host
from tool import SOURCES

COMMANDS = ("list info check fill off on toggle set fade bar effect rainbow "
            "play trigger brightness config save restore "
            "identify attach detach show listen").split()


@pytest.fixture(scope="module")
def built():
    return native.tool("apa102ctl").parent


def run(built, *words):
    return subprocess.run([built / "apa102ctl", *words], text=True,
                          stdin=subprocess.DEVNULL, capture_output=True)


def complete(line, built="/nonexistent"):
    words = [*shlex.split(line), *([""] if line.endswith(" ") else [])]
    return host.run("bash", "-c", f"""
        . {shlex.quote(str(SOURCES))}/apa102ctl.bash
        COMP_WORDS=(apa102ctl {shlex.join(words)}); COMP_CWORD={len(words)}
        _apa102ctl {built}/apa102ctl; echo "${{COMPREPLY[@]}}" """).split()


def test_version(built):
    result = run(built, "--version")
    assert (result.returncode, result.stdout) == (0, "apa102ctl 1.4.0\n")
    assert f'"{result.stdout.strip()}"' in \
        (SOURCES / "apa102ctl.1").read_text()


@pytest.mark.parametrize("line, cause", [
    ("", "no command"), ("paint red", "unknown command 'paint'"),
    ("info --frob", "--frob"), ("fade red --time", "requires an argument"),
    ("off now", "takes no argument"), ("fill", "colour is missing"),
    ("fill red --json", "fill does not take --json"),
    ("fade red -t 1,5", "time '1,5'"), ("rainbow -t -1", "time '-1'"),
    ("listen --timeout nan", "time 'nan'"), ("show --color blue", "always"),
    ("listen --port 0", "1 to 65535"), ("listen --port 65536", "1 to 65535"),
    ("fade red -t 30s1m", "time '30s1m'"), ("rainbow -t 1:75", "time '1:75'"),
    ("listen --start-channel 0", "from 1"),
    ("listen --bind 127.1", "address '127.1'"),
    ("fade red 2", "fade red --time 2"), ("rainbow 5", "rainbow --time 5"),
    ("set brightness 128", "apa102ctl brightness 128"),
    ("set gamma=2.2", "apa102ctl config gamma=2.2"), ("red", "fill red"),
    ("set red", "fill red"), ("set red 3", "set 3 red"),
    ("fill 3 red", "set 3 red"), ("set 1 2 red", "set 1,2 red"),
    ("off 3", "set 3 off"), ("gamma 2", "config gamma=VALUE"),
    ("on red", "fill red"), ("save picture", "save --picture"),
    ("off -t 1", "fade off --time"), ("fill red -t 2", "fade COLOUR --time"),
    ("set 1 red -t 2", "fade COLOUR --pixels"),
    ("off --pixels 1", "set PIXELS off"), ("on --pixels 1", "set PIXELS"),
    ("restore --picture", "without being asked"),
    ("save my.conf", "save --file my.conf"),
    ("play a --loop 3", "no count"), ("play --loop a b", "Quote a name"),
    ("play a b", "one file"), ("play --fps 0", "above 0"),
    ("play --fps 1/0", "above 0"), ("play --format yuv", "rgb48le")])
def test_wrong_usage(built, line, cause):
    result = run(built, *line.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr


def names_after(heading, text):
    return re.search(rf"(?m){heading}\n((?:  .*\n)+)", text)[1].split()


def test_help_manuals_and_completion_agree(built):
    host.install("groff-base")
    text = run(built, "--help").stdout
    commands = re.findall(r"^  (\w+)", text.split("\n\n")[1], re.MULTILINE)
    assert commands == complete("-d desk ")
    assert [name for name in commands if name in COMMANDS] == COMMANDS

    options = {"--version"}
    for command in commands:
        result = run(built, command, "--help")
        assert result.returncode == 0 and "Examples:" in result.stdout
        assert result.stdout.startswith(f"Usage: apa102ctl {command} ")
        assert result.stdout == run(built, "help", command).stdout
        own = re.findall(r"(?m)^ +(?:-\w, )?(--[a-z-]+)", result.stdout)
        assert sorted(own) == sorted(complete(f"{command} --"))
        options.update(own)
        text += result.stdout
    assert max(map(len, text.splitlines())) < 80

    colours = run(built, "help", "colours").stdout
    names = names_after("or one of:", colours)
    assert names == complete("fill ")
    assert [name for name in names_after("of CSS:", colours)
            if name.startswith("dar")] == complete("fill dar", built) != []
    settings = re.findall(r"(?m)^  (\w+)  ",
                          run(built, "help", "config").stdout)
    assert [f"{name}=" for name in settings] == complete("config ")
    assert complete("effect ") == names_after(
        "unless you give one:", re.sub(r"(?m)^(  \w+) .*", r"\1",
                                       run(built, "help", "effect").stdout))

    page = host.run("groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rHY=0",
                    "-rLL=999n", SOURCES / "apa102ctl.1")
    assert "warning:" not in page
    assert {*commands, *options, *names, *settings} <= \
        set(re.findall(r"[a-z_-]+", page))


GENERATED = re.compile(r"(?s)BEGIN GENERATED[^\n]*\n(.*\n)[^\n]*END GENERATED")


@pytest.mark.parametrize("path", [
    path for path in sorted(host.TOP.glob("tools/*/*"))
    if path.suffix in (".1", ".bash") and GENERATED.search(path.read_text())],
    ids=lambda path: path.name)
def test_the_generated_lines_are_current(path):
    assert GENERATED.search(path.read_text())[1] == host.run(
        native.tool(path.stem), "--reference", path.suffix[1:]), \
        f"run: make -C tools/{path.stem} reference"


@pytest.mark.parametrize("line, words", [
    ("f", ["fill", "fade", "flash"]), ("set ", ["all"]),
    ("set 1-2 ma", ["magenta"]),
    ("set 0 red 1 gre", ["grey", "green"]),
    ("fade --time 2 re", ["red"]), ("fill red ", []), ("fade -t ", []),
    ("show --colour = a", ["auto", "always"]), ("listen --t", ["--timeout"]),
    ("listen --timeout n", ["never"]), ("play --format l", ["lbgr32"]),
    ("config hdr = 1 ga", ["gamma="]), ("config gamma = ", []),
    ("config gamma = d", ["default"]), ("config m", ["max_ma="]),
    ("config color_order = g", ["grb", "gbr"]), ("help pl", ["play"]),
    ("trigger ", ["all"]), ("trigger 0 timer ma", ["magenta"]),
    ("trigger 0 netdev red link = 1 de", ["device_name="]),
    ("trigger 0 netdev device_name = lo", ["lo"]),
    ("effect fi", ["fire"]), ("bar 40 ma", ["magenta"]), ("bar ", []),
    ("attach leds = 9 ser", ["serpentine"]),
    ("attach le", ["leds=", "led_ua="]),
    ("attach map = /dev/nul", ["/dev/null"]), ("--v", ["--version"]),
    ("save --file /dev/nul", ["/dev/null"]),
    ("play /dev/nul", ["/dev/null"])])
def test_completion(line, words):
    assert complete(line) == words
