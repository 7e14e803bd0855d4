# SPDX-License-Identifier: GPL-2.0-only
"""On each vendor's system: install, do as told, upgrade, and uninstall."""

import os
import re
import shutil

import pytest

import vendors
from board import host
from devicetree import apply, load, shipped
from system import System, build_packages

pytestmark = pytest.mark.skipif(
    os.geteuid() != 0, reason="a throwaway Debian root needs chroot and mount")

LINE = "dtoverlay=apa102,leds=60"
CUSTOM = "/etc/default/raspi-firmware-custom"
ROCK = "apa102-rock-pi-4.dtbo"


@pytest.fixture(scope="module")
def debian_12(tmp_path_factory):
    system = System(tmp_path_factory.mktemp("systems") / "root")
    system.sh("apt-get update; apt-get install -y --no-install-recommends "
              "dkms device-tree-compiler linux-base u-boot-tools")
    yield system
    system.remove()


@pytest.fixture
def system(debian_12):
    vendors.reset(debian_12)
    return debian_12


@pytest.fixture(scope="module")
def deb(debian_12, checkout, tmp_path_factory):
    """Built by Debian 13's dh_dkms, which asks for more than Debian 12 has."""
    tools = vendors.package("dh-dkms", "trixie") / "usr/bin"
    # The tools' packages are not used, so they are built as ccache has them.
    out = build_packages(checkout, tmp_path_factory.mktemp("deb"),
                         f"PATH={tools}:{os.environ['PATH']}",
                         "DEB_CFLAGS_SET=-O0", "DEB_CPPFLAGS_SET=")
    shutil.copy(*out.glob("leds-apa102-dkms*.deb"), debian_12 / "opt/it.deb")
    return "/opt/it.deb"


class Source:
    def __init__(self, system, checkout):
        self.make = lambda target: host.run(
            "make", target, f"DESTDIR={system.root}", cwd=checkout)

    def install(self):
        return self.make("install")

    def uninstall(self):
        self.make("uninstall")


class Package:
    def __init__(self, system, deb):
        self.system, self.deb = system, deb

    def install(self):
        return self.system.sh(f"dpkg -i {self.deb}")

    def uninstall(self):
        self.system.sh("dpkg -P leds-apa102-dkms")


@pytest.fixture
def package(system, deb):
    way = Package(system, deb)
    yield way
    way.uninstall()


@pytest.fixture(params=["source", "package"])
def way(request, system, toolless):
    if request.param == "package":
        yield request.getfixturevalue("package")
    else:
        way = Source(system, toolless)
        yield way
        way.uninstall()


def told(output):
    """Return the lines and commands that the installer has set apart."""
    assert "\n    sudo apa102ctl attach leds=60 max_ma=500\n" in output
    advice = output[output.index("To use the strip without sudo"):]
    assert "To undo" in advice
    return re.findall(r"(?m)^    (\S.*)", advice)


def ours(folder):
    return {path.stem: path.read_bytes()
            for path in folder.glob("apa102*.dtbo")}


@pytest.fixture
def for_the_pi(overlays, mainline):
    return {name: overlays[name].read_bytes() for name in mainline}


def check_uninstall(system, way):
    way.uninstall()
    assert [path for path in system.files() if "apa102" in path] == []
    assert not (system / "etc/flash-kernel/dtbs/overlays").exists()


def test_raspberry_pi_os(system, way, for_the_pi):
    vendors.raspberry_pi_os(system)
    output = way.install()
    assert told(output) == [LINE] and " /boot/firmware/config.txt" in output
    vendors.upgrade(system)
    assert ours(system / "boot/firmware/overlays") == for_the_pi
    check_uninstall(system, way)
    assert os.listdir(system / "boot/firmware/overlays") == ["README"]


def test_ubuntu(system, way, for_the_pi):
    vendors.ubuntu(system)
    boot = system / "boot/firmware"
    output = way.install()
    # Its config.txt ends in a section that counts for one boot only.
    assert told(output) == ["[all]", LINE]
    assert " /boot/firmware/config.txt" in output
    assert ours(boot / "current/overlays") == for_the_pi

    # flash-kernel also runs by itself, with no hook of ours after it.
    system.sh("/etc/kernel/postinst.d/zz-flash-kernel")
    assert ours(boot / "new/overlays") == for_the_pi
    way.install()
    system.sh(vendors.UBUNTU_REBOOT)
    assert ours(boot / "current/overlays") == for_the_pi
    assert not (boot / "overlays").exists()
    check_uninstall(system, way)


def test_ubuntu_between_an_upgrade_and_its_reboot(system, package, for_the_pi):
    vendors.ubuntu(system)
    vendors.upgrade(system)
    package.install()
    system.sh(vendors.UBUNTU_REBOOT)
    assert ours(system / "boot/firmware/current/overlays") == for_the_pi
    check_uninstall(system, package)


def test_armbian_on_a_pi(system, way, for_the_pi):
    vendors.armbian_on_a_pi(system)
    assert told(way.install()) == [LINE]
    vendors.run_hooks(system, "postrm", "upgrade", vendors.RELEASES["6.1"])
    assert not (system / "boot/firmware/overlays").exists()
    vendors.upgrade(system)
    assert ours(system / "boot/firmware/overlays") == for_the_pi
    check_uninstall(system, way)


def check_overlays_fit(system, names, folder):
    boot = system / "boot/firmware"
    assert set(ours(boot / "overlays")) == set(names)
    for pi in "bcm2837-rpi-3-b", "bcm2711-rpi-4-b":
        for name in names:
            tree = apply(boot / f"{pi}.dtb", boot / f"overlays/{name}.dtbo",
                         folder)
            bus = tree.strips()[0].parent
            uses = [node.cells(kind) for node in tree.walk()
                    for kind in ("cs-gpios", "mosi-gpios", "sck-gpios", "gpio")
                    if kind in node.properties
                    and (node is bus or "apa102" in node.name)]
            assert uses
            for phandle in (cell for cells in uses for cell in cells[::3]):
                assert tree.by_phandle(phandle).name == "gpio@7e200000"


@pytest.mark.parametrize("way, release", [
    ("source", "bookworm"), ("package", "bookworm"), ("package", "trixie")],
    indirect=["way"])
def test_debian_on_a_pi(system, way, release, mainline, tmp_path):
    vendors.debian_on_a_pi(system, release)
    boot = system / "boot/firmware"
    assert "__symbols__" not in load(boot / "bcm2837-rpi-3-b.dtb").children
    before = sorted(boot.glob("overlays*"))

    output = way.install()
    command, line = told(output)
    assert line == LINE and CUSTOM in output
    system.put(CUSTOM, line)
    vendors.as_on_the_board(system, command)
    assert line in (boot / "config.txt").read_text().split()
    check_overlays_fit(system, mainline, tmp_path)

    # The next kernel's trees have labels.
    vendors.upgrade(system)
    assert line in (boot / "config.txt").read_text().split()
    assert ours(boot / "overlays") == \
        {name: path.read_bytes() for name, path in mainline.items()}

    system.put(CUSTOM)
    vendors.as_on_the_board(system, command)
    assert "apa102" not in (boot / "config.txt").read_text()
    check_uninstall(system, way)
    assert sorted(boot.glob("overlays*")) == before


def test_unlabelled_trees_are_read_not_guessed(system, package, mainline,
                                               tmp_path):
    vendors.debian_on_a_pi(system, "bookworm")
    one, other = system.root.glob("boot/firmware/*.dtb")
    host.run("fdtput", "-tx", one, "/soc/gpio@7e200000", "phandle", "a7b")
    assert "will not load" in package.install()
    host.run("fdtput", "-tx", other, "/soc/gpio@7e200000", "phandle", "a7b")
    assert system.sh("/etc/kernel/postinst.d/zzz-leds-apa102-dkms") == ""
    check_overlays_fit(system, mainline, tmp_path)


def test_our_hook_never_fails_a_kernel_upgrade(system, package):
    vendors.armbian_on_a_pi(system)
    package.install()
    hook = "/etc/kernel/postinst.d/zzz-leds-apa102-dkms"
    assert "could not put the overlays" in system.sh(
        f"cd /boot/firmware; rm -r overlays; touch overlays; {hook}")
    system.sh(f"rm /boot/firmware/overlays; {hook}")
    system.sh("dpkg -r leds-apa102-dkms")
    assert system.sh(hook) == ""
    assert ours(system / "boot/firmware/overlays") == {}


def follow_u_boot_advice(system, package):
    """Check the overlay as told; return the rest of what is set apart."""
    system.put("sys/firmware/fdt")
    shutil.copy(shipped("6.1", "rk3399-rock-pi-4b"),
                system / "sys/firmware/fdt")
    check, *rest = told(package.install())
    take = "cp /usr/share/leds-apa102/u-boot/{} " + ROCK
    with pytest.raises(host.Failure, match="Failed to apply"):
        vendors.as_on_the_board(
            system, f"{take.format('apa102-orange-pi-pc.dtbo')}; {check}")
    assert vendors.as_on_the_board(system,
                                   f"{take.format(ROCK)}; {check}") == ""
    return rest


@pytest.mark.parametrize("release", ["bookworm", "trixie"])
def test_debian_with_u_boot_menu(system, package, release):
    vendors.debian_on_a_rock_pi_4(system, "u-boot-menu", release)
    line, = follow_u_boot_advice(system, package)
    system.sh(f"mkdir /boot/dtbo; cp /home/pi/{ROCK} /boot/dtbo\n"
              f"echo {line} >> /etc/default/u-boot")
    vendors.upgrade(system)
    menu = system / "boot/extlinux/extlinux.conf"
    entries = " ".join(menu.read_text().split()).split(" label l")[1:]
    assert [f"fdtoverlays /boot/dtbo/{ROCK}" in entry for entry in entries] \
        == [True, False] * 2
    assert "rescue" in entries[1]
    system.sh(f"rm /boot/dtbo/{ROCK}; u-boot-update")
    assert "fdtoverlays" not in menu.read_text()


def test_debian_with_flash_kernel(system, package):
    vendors.debian_on_a_rock_pi_4(system, "flash-kernel", "bookworm")
    commands = follow_u_boot_advice(system, package)
    vendors.as_on_the_board(system, "\n".join(commands))
    assert len(load(system / "boot/dtb").strips()) == 1
    vendors.upgrade(system)
    assert vendors.RELEASES["6.12"] in os.readlink(system / "boot/dtb")
    assert len(load(system / "boot/dtb").strips()) == 1
    vendors.as_on_the_board(system, "rm /etc/flash-kernel/dtbs/*.dtb\n"
                            "flash-kernel")
    assert load(system / "boot/dtb").strips() == []


@pytest.mark.parametrize("files, named, line", [
    (["dietpiEnv.txt", "overlays/a.dtbo"], "/boot/dietpiEnv.txt",
     "user_overlays=apa102-orange-pi-pc"),
    (["firmware/extlinux/extlinux.conf", "firmware/overlays/a.dtbo"],
     "extlinux.conf", f"fdtoverlays /boot/{ROCK}")])
def test_overlay_folders_of_other_boards(system, package, files, named, line):
    for name in files:
        system.put(f"boot/{name}")
    output = package.install()
    assert told(output)[1:] == [line]
    assert named in output and "config.txt" not in output
    assert list(system.root.glob("boot/**/apa102*")) == []


def test_the_running_board_is_named(system, package):
    """Nor is one that boots in a way unknown here told about config.txt."""
    system.put("opt/rock/proc/device-tree/compatible",
               "radxa,rockpi4b\0rockchip,rk3399\0")
    package.install()
    advise = ("cd /usr/share/leds-apa102; . ./board.sh; . ./advice.sh\n"
              "print_next_steps /opt/rock $PWD")
    output = system.sh(advise)
    assert "overlays.rst" in output and "config.txt" not in output
    system.put("opt/rock/boot/armbianEnv.txt")
    assert told(system.sh(advise))[-1] == "user_overlays=apa102-rock-pi-4"
