# SPDX-License-Identifier: GPL-2.0-only
"""apa102ctl on this machine, under the names that it has on the board."""

import pytest

from media import Media


@pytest.fixture
def ctl(run):
    """ctl(word, ...) gives the output of a run that succeeds in silence."""
    def ctl(*words, **options):
        result = run("apa102ctl", *words, **options)
        assert (result.status, result.err) == (0, "")
        return result.out

    return ctl


@pytest.fixture
def refused(run):
    """refused(status, word, ...) gives the message of a run that fails."""
    def refused(status, *words, **options):
        result = run("apa102ctl", *words, **options)
        assert (result.status, result.out) == (status, ""), result.err
        return result.err

    return refused


@pytest.fixture
def media(tmp_path):
    """play's sources of frames."""
    return Media(tmp_path)
