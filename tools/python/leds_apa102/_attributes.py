# SPDX-License-Identifier: GPL-2.0-only
"""A strip's attributes in sysfs, as typed attributes of a Python object."""

import errno
import numbers
from typing import (TYPE_CHECKING, Any, Callable, Dict, Generic, Optional,
                    Sequence, Tuple, TypeVar, Union, overload)

from . import _colors
from ._colors import Color, brief, whole_number
from ._device import PIXEL_SIZES, Device
from ._errors import StripError

Read = TypeVar("Read")
Written = TypeVar("Written")
Gamma = Union[float, Tuple[float, float, float]]

MAX_MS = 2147483647
# Parts of the names that people give to a current limit
LIMIT_WORDS = "limit", "curr", "amps", "ampere", "maxm", "maxpow", "watt"


class Setting(Generic[Read, Written]):
    """`spell` returns a value as the driver's text, or None for a wrong type.

    `rule` says which values there are. The driver checks their range.
    """

    def __init__(self, parse: Callable[[str], Read],
                 spell: Callable[[Any], Optional[str]], rule: str) -> None:
        self._parse, self._spell, self._rule = parse, spell, rule
        self.__doc__ = f"It takes {rule}."
        self._name = ""

    def __set_name__(self, owner: type, name: str) -> None:
        # A second name, such as max_ma, stands for the same file.
        self._name = self._name or name

    @overload
    def __get__(self, strip: None, owner: type) -> "Setting[Read, Written]":
        ...

    @overload
    def __get__(self, strip: "Attributes", owner: type) -> Read:
        ...

    def __get__(self, strip: Optional["Attributes"], owner: type) -> object:
        if strip is None:
            return self
        return self._parse(strip._device.get(self._name))

    def __set__(self, strip: "Attributes", value: Written) -> None:
        text = self._spell(value)
        if text is None:
            raise TypeError(self._refusal(strip, value))
        try:
            strip._device.set(self._name, text)
        except OSError as error:
            if error.errno in (errno.EINVAL, errno.ERANGE):
                raise ValueError(self._refusal(strip, value)) from None
            if error.errno == errno.EOPNOTSUPP:
                raise StripError(
                    error.errno, f"{strip._device.name} cannot switch its "
                    "supply: its overlay has no power_pin") from None
            raise

    def _refusal(self, strip: "Attributes", value: object) -> str:
        return (f"{self._name} cannot be {brief(value)}, and stays "
                f"{self.__get__(strip, type(strip))!r}. It takes {self._rule}")


def _spell_integer(value: Any) -> Optional[str]:
    # Even 1.0 is refused: as a brightness it means "full" in other libraries.
    number = whole_number(value)
    return None if number is None else str(number)


def _spell_switch(value: Any) -> Optional[str]:
    is_switch = not isinstance(value, (str, float)) and value in (False, True)
    return str(int(value)) if is_switch else _spell_integer(value)


def _spell_word(value: Any) -> Optional[str]:
    return value if isinstance(value, str) else None


def _spell_gamma(value: Any) -> Optional[str]:
    if hasattr(value, "tolist"):  # NumPy's
        value = value.tolist()
    values = value if isinstance(value, (tuple, list)) else [value]
    if any(isinstance(one, bool) or not isinstance(one, numbers.Real)
           for one in values):
        return None
    return " ".join(f"{float(one):.2f}" for one in values)


def _parse_gamma(text: str) -> Gamma:
    red, *others = map(float, text.split())
    return (red, others[0], others[1]) if others else red


def _parse_color(text: str) -> Tuple[int, int, int]:
    red, green, blue = map(int, text.split())
    return red, green, blue


def _integer(rule: str) -> Setting[int, int]:
    return Setting(int, _spell_integer, f"an integer {rule}")


def _switch() -> Setting[bool, bool]:
    return Setting(lambda text: text == "1", _spell_switch, "True or False")


def _is_like_a_limit(name: str) -> bool:
    word = name.lower().replace("_", "")
    return word.endswith("ma") and "gam" not in word or any(
        part in word for part in LIMIT_WORDS)


def _refuse_on_class(name: str) -> None:
    raise AttributeError(f"{name} on the class would reach no strip. Set it "
                         "on the object that Strip() returns")


class _GuardedClass(type):
    """Keeps "Strip.max_ma = 500", or that line in a subclass, from passing."""

    def __init__(cls, name: str, bases: Tuple[type, ...],
                 body: Dict[str, Any]) -> None:
        super().__init__(name, bases, body)
        for key, value in body.items():
            if not hasattr(value, "__set__") and any(
                    isinstance(getattr(base, key, None), Setting)
                    for base in bases):
                _refuse_on_class(key)

    if not TYPE_CHECKING:
        def __setattr__(cls, name, value):
            if isinstance(getattr(cls, name, None), Setting) or (
                    not name.startswith("_") and _is_like_a_limit(name)):
                _refuse_on_class(name)
            super().__setattr__(name, value)


class Attributes(metaclass=_GuardedClass):
    """Each is read from the driver, or takes effect there, at once."""

    __slots__ = ("_device",)
    _device: Device

    brightness = _integer("from 0 to 255; for half, write 128")
    global_brightness = _integer("from 0 to 31")
    current_limit_ma = _integer(
        "number of milliamps, such as 500 for 0.5 A. That must be at least 1 "
        "for each LED. 0 is no limit. If the strip was set up with max_ma, "
        "the limit can be neither higher than that nor 0")
    frame_rate = _integer("from 0, which is as fast as the bus, to 10000")
    refresh_ms = _integer(f"from 0, which is never, to {MAX_MS}")
    power_off_ms = _integer(f"from 0, which is never, to {MAX_MS}")
    hdr = _switch()
    keep_lit = _switch()
    gamma: Setting[Gamma, Union[float, Sequence[float]]] = Setting(
        _parse_gamma, _spell_gamma,
        "a number from 1 to 4, or three for red, green and blue")
    white_balance: Setting[Tuple[int, int, int], Color] = Setting(
        _parse_color, lambda color: _colors.to_bytes(color).hex(), "a colour")
    color_order: Setting[str, str] = Setting(
        str, _spell_word, 'r, g and b in any order, such as "bgr"')
    format: Setting[str, str] = Setting(
        lambda text: text.partition("[")[2].partition("]")[0], _spell_word,
        f"one of {', '.join(map(repr, PIXEL_SIZES))}")
    # The overlay's names, which apa102ctl takes too
    max_ma = current_limit_ma
    order = color_order

    @property
    def name(self) -> str:
        """The strip's name, such as "apa102" or "apa102-desk"."""
        return self._device.name

    @property
    def chain_length(self) -> int:
        """The number of pixels, which len() gives too."""
        return self._device.length

    @property
    def led_count(self) -> int:
        """The number of LEDs, skipped ones included."""
        return int(self._device.get("led_count"))

    @property
    def current_ma(self) -> int:
        """The estimated current for what has been shown."""
        return int(self._device.get("current_ma"))

    @property
    def feed_ma(self) -> Tuple[int, ...]:
        """The estimated current of each feed, in their order."""
        return tuple(map(int, self._device.get("feed_ma").split()))

    @property
    def layers(self) -> Tuple[int, ...]:
        """The priority of each program's layer, lowest first."""
        return tuple(map(int, self._device.get("layers").split()))

    @property
    def shown(self) -> bytes:
        """Red, green and blue of every pixel, with all layers."""
        return self._device.get_bytes("shown")

    @property
    def frames_sent(self) -> int:
        """The number of updates that succeeded."""
        return int(self._device.get("frames_sent"))

    @property
    def bus_errors(self) -> int:
        """The number of updates that failed."""
        return int(self._device.get("bus_errors"))

    def _explain_assignment(self, name: str) -> str:
        import difflib

        kind = type(self)
        if callable(getattr(kind, name, None)):
            return f"{name} is a method: call strip.{name}(...)"
        if _is_like_a_limit(name):
            advice = ("No limit has been set. For 500 mA, write "
                      "strip.current_limit_ma = 500")
        elif name == "auto_write":
            advice = "Call strip.show() after setting pixels"
        elif name == "frame":
            advice = "Pass the frame to strip.show()"
        elif hasattr(kind, name):
            advice = "It is read-only"
        else:
            settings = [key for key, value in vars(Attributes).items()
                        if isinstance(value, Setting)]
            close = difflib.get_close_matches(name.lower(), settings, 1)
            advice = (f"Did you mean {close[0]}?" if close else
                      f"The settings are {', '.join(settings)}")
        if hasattr(self, "__dict__") and not hasattr(kind, name):
            advice += (f"\nFor an attribute of your own, put '{name} = None' "
                       f"in the body of {kind.__name__}.")
        return f"{name} is not a setting of a strip. {advice}"

    # Type checkers would accept any name if they saw this method.
    if not TYPE_CHECKING:
        def __setattr__(self, name, value):
            """Refuse new names: a misspelt limit must not be lost silently."""
            known = getattr(type(self), name, self)
            if not name.startswith("_") and (
                    known is self or callable(known) or
                    isinstance(known, property) and not known.fset):
                raise AttributeError(self._explain_assignment(name))
            super().__setattr__(name, value)
