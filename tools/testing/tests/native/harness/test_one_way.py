# SPDX-License-Identifier: GPL-2.0-only
"""The check that calls go one way, on objects made for it."""

import pytest

from board import build, host
from lint import calls

DECLARED = "int a(void), b(void), c(void), outside(void); extern int data;\n"


@pytest.fixture
def order(tmp_path):
    def order(**sources):
        host.install("gcc-aarch64-linux-gnu")
        for name, text in sources.items():
            (tmp_path / f"{name}.c").write_text(DECLARED + text)
            host.run(build.CC, "-c", f"{name}.c", cwd=tmp_path)
        return calls.top_down(calls.uses(
            {f"{name}.c": tmp_path / f"{name}.o" for name in sorted(sources)}))

    return order


def test_two_ways_down_are_no_circle(order):
    assert order(c="int c(void) { return a() + b() + c(); }",
                 a="int a(void) { return b(); }",
                 b="int b(void) { return outside(); }") == \
        ["c.c", "a.c", "b.c"]


def test_a_static_name_and_a_callback_are_no_circle(order):
    assert order(a="int run(int (*)(void)); static int own(void) { return 1; }"
                   "int a(void) { return run(own); }",
                 b="int own(void); int run(int (*f)(void)) "
                   "{ return f() + own(); }") == ["a.c", "b.c"]


@pytest.mark.parametrize("sources, steps", [
    ({"a": "int a(void) { return b(); }", "b": "int b(void) { return a(); }"},
     {"a.c -> b.c: b", "b.c -> a.c: a"}),
    ({"a": "int a(void) { return b(); }", "b": "int b(void) { return c(); }",
      "c": "int c(void) { return a(); }", "d": "int d(void) { return a(); }"},
     {"a.c -> b.c: b", "b.c -> c.c: c", "c.c -> a.c: a"}),
    ({"a": "int data; int a(void) { return b(); }",
      "b": "int b(void) { return data; }"},
     {"a.c -> b.c: b", "b.c -> a.c: data"}),
    ({"a": "int a(void) { return b(); }",
      "b": "int (*table[])(void) = { a }; int b(void) { return 0; }"},
     {"a.c -> b.c: b", "b.c -> a.c: a"})],
    ids=["pair", "three", "variable", "table"])
def test_a_circle_is_named(order, sources, steps):
    with pytest.raises(host.Failure, match="use each other") as failure:
        order(**sources)
    assert set(str(failure.value).split("\n  ")[1:]) == steps


def test_objects_without_symbols_do_not_pass(order):
    with pytest.raises(host.Failure, match="wrong files"):
        order(a="", b="")


TOOLS = {
    "lib/text/word.c": "int word(void) { return 0; }",
    "lib/text/word.h": "int word(void);",
    "other/other.h": "#define OTHER 1",
    "tool/Makefile": "tool:\n\t$(CC) -I../lib -o $@ \\\n"
                     "\t\t$(wildcard *.c */*.c ../lib/*/*.c)",
    "tool/main.c": "int run(void); int main(void) { return run(); }",
    "tool/size.h": "#define SIZE 1",
    "tool/size.c": "int size(void) { return 1; }",
    "tool/commands/word.c": '#include "text/word.h"\n'
                            "int run(void) { return word(); }"}


@pytest.fixture
def tool_order(tmp_path):
    def tool_order(changes):
        host.install("make", "gcc")
        for name, text in {**TOOLS, **changes}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text + "\n")
        tool, = calls.c_tools(tmp_path)
        return calls.top_down(calls.tool_uses(tool))

    return tool_order


def test_a_tool_is_followed_into_subfolders_and_the_library(tool_order):
    assert [name for name in tool_order({}) if name != "tool/size.c"] == \
        ["tool/main.c", "tool/commands/word.c", "lib/text/word.c"]


@pytest.mark.parametrize("name, text, step", [
    ("lib/text/word.c", "int size(void); int word(void) { return size(); }",
     "lib/text/word.c -> tool/size.c"),
    ("lib/text/word.c", '#include "../../tool/size.h"\n'
     "int word(void) { return SIZE; }", "lib/text/word.c -> tool/size.h"),
    ("tool/size.c", '#include "../other/other.h"',
     "tool/size.c -> other/other.h"),
    ("tool/commands/word.c", "int main(void); int run(void) {return main();}",
     "tool/commands/word.c -> tool/main.c: main"),
    ("tool/Makefile", "tool:\n\techo No libfuse", "compiles nothing")],
    ids=["call", "header", "other tool", "circle", "left out"])
def test_a_wrong_use_among_the_tools_is_named(tool_order, name, text, step):
    with pytest.raises(host.Failure, match=step):
        tool_order({name: text})
