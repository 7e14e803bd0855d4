# SPDX-License-Identifier: GPL-2.0-only
"""Read a file, and tell its format by its content."""

import json
import re

from . import coordinates, gaps, table, wled, xmodel
from .shape import MAX_LEDS, Options, Refusal, Shape

MAX_BYTES = 4 << 20

# Matches a number's leading zeros. It matches whole strings too, as group 1,
# so that the zeros inside a string can be kept.
PADDING = re.compile(r'("[^"\\]*(?:\\.[^"\\]*)*"?)|(?<![\w.+])0+(?=\d)')
COMMENT = re.compile(r"//[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
LOOSE_ENTRIES = re.compile(r"\s*(\[[^][]*\][\s,]*\[|\{[^][{}]*\}[\s,]*\{)")


def read_text(name: str) -> str:
    with open(0 if name == "-" else name, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise Refusal(f"is larger than {MAX_BYTES >> 20} MiB")
    # Text in a legacy code page can only be the map's name, which is unused.
    text = data.decode(json.detect_encoding(data), errors="replace")
    # A map copied from a web page may have no-break spaces, and code fences.
    text = re.sub("\r\n?", "\n", text).replace("\xa0", " ")
    return re.sub(r"(?m)^```\w*$", "", text)


def list_as_json(text: str) -> str:
    """Pixelblaze reads its list as JavaScript, which allows more than JSON.

    Every line keeps its number, for the sake of error messages.
    """
    text = COMMENT.sub(lambda found: "\n" * found[0].count("\n") or " ", text)
    if re.match(r"\s*function\b", text):
        raise Refusal("is a JavaScript function; run it, and save the list "
                      "that it returns")
    # Refuse the longest lists before the slow steps.
    if max(text.count("]") - 1, text.count("}")) > MAX_LEDS or \
            text.count(",") - text.count(":") > 3 * MAX_LEDS:
        raise Refusal(f"has more than {MAX_LEDS} entries")
    text = re.sub(r"(?<=[{,])(\s*)([A-Za-z_]\w*)(?=\s*:)", r'\1"\2"', text)
    text = re.sub(r"(?<![\w.])\.(?=\d)", "0.", text)
    text = re.sub(r",(?=\s*(?:[]}]|\Z))|;(?=\s*\Z)", "", text)
    # Programs that scan with a camera write a line for each LED, and no more.
    if LOOSE_ENTRIES.match(text):
        text = "[" + re.sub(r"([]}])(?=\s*[\[{])", r"\1,", text) + "]"
    return text


def parse_json(text: str) -> object:
    # JSON forbids leading zeros, but WLED takes them and editors write them.
    text = PADDING.sub(lambda found: found[1] or "", text)
    try:
        # Read integers as floats: int() is slow on a very long number.
        return json.loads(text, parse_int=float, strict=False,
                          object_pairs_hook=wled.read_keys)
    except json.JSONDecodeError as error:
        near = text[error.pos:error.pos + 12].partition("\n")[0]
        raise Refusal(f"line {error.lineno}: not valid JSON at " +
                      (repr(near) if near else "its end"))
    except RecursionError:
        raise Refusal("is nested too deeply to be a map")


def unwrap(content: object) -> object:
    """Return the list in {"leds": [{"x": 0, "y": 0}]}, whatever its key."""
    if not isinstance(content, dict):
        return content
    lists = [content["map"]] if "map" in content else content.values()
    found = [one for one in lists if isinstance(one, list) and one and
             isinstance(one[0], dict) and "x" in one[0]]
    return found[0] if len(found) == 1 else content


def refuse_serpentine(options: Options) -> None:
    if options.serpentine:
        raise Refusal("gives its own wiring, so leave out serpentine")


def read(name: str, options: Options) -> Shape:
    text = read_text(name)
    first = text.lstrip()[:1]
    if not first:
        raise Refusal("line 1: the file is empty")
    if first == "<":
        refuse_serpentine(options)
        return xmodel.read(text, options)

    if first != "{" and (records := table.read(text)) is not None:
        return coordinates.read(records, options)

    if first != "{" or LOOSE_ENTRIES.match(text):
        text = list_as_json(text)
    content = unwrap(parse_json(text))
    if not isinstance(content, list):
        refuse_serpentine(options)
        return wled.read(content if isinstance(content, dict) else {}, options)
    if not content:
        raise Refusal("names no LED")
    if isinstance(content[0], (list, dict)):
        return coordinates.read(coordinates.records_of(content), options)
    return gaps.read(content, text, options)
