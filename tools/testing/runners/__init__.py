# SPDX-License-Identifier: GPL-2.0-only
"""The programs behind make check, make test, make kunit and .ci/run."""
