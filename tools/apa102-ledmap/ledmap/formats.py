# SPDX-License-Identifier: GPL-2.0-only
"""Read a file, and tell its format by its content."""

import json
import re

from . import coordinates, gaps, wled, xmodel
from .shape import MAX_LEDS, Options, Refusal, Shape

MAX_BYTES = 4 << 20

# Matches a number's leading zeros. It matches whole strings too, as group 1,
# so that the zeros inside a string can be kept.
PADDING = re.compile(r'("[^"\\]*(?:\\.[^"\\]*)*"?)|(?<![\w.+])0+(?=\d)')
COMMENT = re.compile(r"//[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)


def read_text(name: str) -> str:
    with open(0 if name == "-" else name, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise Refusal(f"is larger than {MAX_BYTES >> 20} MiB")
    # Text in a legacy code page can only be the map's name, which is unused.
    text = data.decode(json.detect_encoding(data), errors="replace")
    # A map copied from a web page may have no-break spaces.
    return re.sub("\r\n?", "\n", text).replace("\xa0", " ")


def list_as_json(text: str) -> str:
    """Pixelblaze reads its list as JavaScript, which allows more than JSON.

    Every line keeps its number, for the sake of error messages.
    """
    text = COMMENT.sub(lambda found: "\n" * found[0].count("\n") or " ", text)
    if re.match(r"\s*function\b", text):
        raise Refusal("is a JavaScript function; run it, and save the list "
                      "that it returns")
    # Refuse the longest lists before the slow steps.
    if text.count("]") > MAX_LEDS + 1 or text.count(",") > 3 * MAX_LEDS:
        raise Refusal(f"has more than {MAX_LEDS} entries")
    if "[" not in text and re.search(r"\d[,;\s]+-?\d", text):
        raise Refusal("has numbers but no brackets; write [x, y] for each "
                      "LED, or a gap file as [1, 1, -1, 1]")
    text = re.sub(r"(?<![\w.])\.(?=\d)", "0.", text)
    text = re.sub(r",(?=\s*(?:\]|\Z))|;(?=\s*\Z)", "", text)
    # Programs that scan with a camera write a line for each LED, and no more.
    if re.match(r"\s*\[[^][]*\][\s,]*\[", text):
        text = "[" + re.sub(r"\](?=\s*\[)", "],", text) + "]"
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

    if first != "{":
        text = list_as_json(text)
    content = parse_json(text)
    if not isinstance(content, list):
        refuse_serpentine(options)
        return wled.read(content if isinstance(content, dict) else {}, options)
    if not content:
        raise Refusal("names no LED")
    if isinstance(content[0], (list, dict)):
        return coordinates.read(content, options)
    return gaps.read(content, text, options)
