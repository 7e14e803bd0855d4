# SPDX-License-Identifier: GPL-2.0-only
"""Fixtures for the tests of apa102ctl."""

import functools
import signal

import pytest

from listener import Listener
from media import Media
from tool import Process


@pytest.fixture
def start(board):
    """start(word, ...) gives a Process that does not outlive the test."""
    processes = []

    def start(*words, **options):
        processes.append(Process(board, *words, **options))
        return processes[-1]

    yield start
    for process in processes:
        if not board.lost and not process.done():
            process.stop(signal.SIGKILL)


@pytest.fixture
def ctl(start):
    """ctl(word, ...) gives the output of a run that succeeds in silence."""
    def ctl(*words, **options):
        result = start(*words, **options).wait()
        assert (result.status, result.err) == (0, "")
        return result.out

    return ctl


@pytest.fixture
def refused(start):
    """refused(status, word, ...) gives the message of a run that fails."""
    def refused(status, *words, **options):
        result = start(*words, **options).wait()
        assert (result.status, result.out) == (status, ""), result.err
        return result.err

    return refused


@pytest.fixture
def warned(start):
    """warned(word, ...) gives the message of a run that succeeds with one."""
    def warned(*words, **options):
        result = start(*words, **options).wait()
        assert (result.status, result.out) == (0, ""), result.err
        return result.err

    return warned


@pytest.fixture
def listen(start):
    """listen(option, ...) gives a Listener that is ready."""
    return functools.partial(Listener, start)


@pytest.fixture
def media(tmp_path):
    """play's sources of frames, on this machine."""
    return Media(tmp_path)
