# SPDX-License-Identifier: GPL-2.0-only
"""Fixtures for the tests of apa102-mqtt."""

import pytest

pytest.register_assert_rewrite("home")

from home import Home  # noqa: E402
from mqtt_tool import Mosquitto  # noqa: E402


@pytest.fixture
def home(board):
    """A broker with nothing retained, and a client that hears all of it."""
    with Mosquitto(board) as broker, Home(broker) as home:
        yield home
