# SPDX-License-Identifier: GPL-2.0-only
"""Choosing a kernel from an archive that is in the middle of an upload."""

import pytest

from board import debian, host, kernel


def upload(version, image="arm64"):
    needs = [f"linux-headers-{version}-common", f"linux-kbuild-{version}"]
    return {f"linux-headers-{version}-arm64": needs,
            f"linux-image-{version}-{image}": [], **dict.fromkeys(needs, [])}


def choose(name, index):
    return debian.newest_kernel(index, kernel.STOCK[name][1], "arm64")


@pytest.mark.parametrize("name, version", [
    ("6.1", "6.1.0-10"), ("6.12", "6.12.100+deb12"), ("7.x", "7.10.1+deb13")])
def test_the_newest_of_the_series(name, version):
    index = {}
    for other in ("6.1.0-9", "6.1.0-10", "6.1.0-11-rt", "6.12.99+deb12",
                  "6.12.100+deb12", "6.12.101+deb12-cloud", "7.9.2+deb13",
                  "7.10.1+deb13"):
        index.update(upload(other))
    assert choose(name, index) == set(upload(version))


def test_before_the_image_is_signed():
    new = upload("6.12.122+deb12", "arm64-unsigned")
    old = "6.12.121+deb12-arm64"
    stale = {"linux-headers-6.12-arm64": [f"linux-headers-{old}"],
             f"linux-image-{old}": []}
    assert choose("6.12", {**stale, **new}) == set(new)


@pytest.mark.parametrize("missing", upload("7.3.4+deb13"))
def test_a_part_is_still_missing(missing):
    old, new = upload("7.3.3+deb13"), upload("7.3.4+deb13")
    del new[missing]
    assert choose("7.x", {**old, **new}) == set(old)
    with pytest.raises(host.Failure, match="no whole kernel"):
        choose("7.x", new)
