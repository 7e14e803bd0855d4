# SPDX-License-Identifier: GPL-2.0-only
"""The rules of tools/lib/lib.mk, on a tool and a library made for them."""

import re
import shutil

import pytest

from board import host

FILES = {
    "lib/base/word.h": "const char *word(void);",
    "lib/base/word.c": "#ifndef WORD\n#define WORD plain\n#endif\n"
                       "#define TEXT(x) #x\n#define VALUE(x) TEXT(x)\n"
                       "const char *word(void) { return VALUE(WORD); }",
    "tool/main.c": '#include <stdio.h>\n#include "base/word.h"\n'
                   "int main(void) { return puts(word()) < 0; }",
    "tool/Makefile": "TOOL = tool\nSOURCES = main.c\ninclude ../lib/lib.mk\n"
                     "all: tool\ninstall: tool\n\tcp tool ../installed"}
BOTH = ["main.c", "word.c"]


@pytest.fixture
def make(tmp_path):
    """make(word, ...) gives the files that it has compiled."""
    host.install("make", "gcc", "libc6-dev")
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    shutil.copy(host.TOP / "tools/lib/lib.mk", tmp_path / "lib")
    return lambda *words: re.findall(
        r"(?m)\w+\.c$", host.run("make", *words, cwd=tmp_path / "tool"))


def test_only_what_has_changed_is_compiled(make):
    assert make() == BOTH
    assert make() == []
    assert make("--what-if=../lib/base/word.h") == ["main.c"]


@pytest.mark.parametrize("choice", ["CC=gcc", "CFLAGS=-O1", "CPPFLAGS=-D'A'"])
def test_another_choice_compiles_all_again(make, choice):
    make()
    assert make(choice) == BOTH
    assert make(choice) == []


def test_install_keeps_the_choices_of_the_build(make, tmp_path):
    make("CPPFLAGS=-DWORD=chosen")
    assert make("--what-if=../lib/base/word.c", "install") == ["word.c"]
    assert host.run(tmp_path / "installed") == "chosen\n"
    make("install", "CPPFLAGS=-DWORD=other")
    assert host.run(tmp_path / "installed") == "other\n"


def test_clean_leaves_the_sources(make, tmp_path):
    make()
    make("clean")
    assert sorted(path.name for path in (tmp_path / "tool").iterdir()) == \
        ["Makefile", "main.c"]
