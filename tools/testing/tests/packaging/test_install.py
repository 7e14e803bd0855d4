# SPDX-License-Identifier: GPL-2.0-only
"""From a fresh Debian to a lit strip: by git clone, and by the packages."""

import os
import re
import shutil

import pytest

from board import debian, host, kernel as kernels
from board.strip import BLACK, BLUE, RED, Strip
from board.tree import Node
from system import CROSS, System, build_packages
from udev import Udev

pytestmark = pytest.mark.skipif(
    os.geteuid() != 0, reason="a throwaway Debian root needs chroot and mount")

STRIP = Node(100, children=[{"reg": 99, "label": "my clock",
                             "linux,default-trigger": "oneshot"}])
SAVED = "etc/apa102/apa102.conf"
SERVICES = {"apa102-ddp.service", "apa102-mqtt.service",
            "apa102-remember.service", "apa102-spidev.service"}
ONE_PASS = ["find", "chgrp", "chmod"]
# For an installation that needs none of them, and is quicker without
DROP_C_TOOLS = "rm -r tools/apa102ctl tools/apa102-mqtt tools/apa102-spidev"
# Makes a ./dkms that runs a command before it installs version 0.9.1
BEFORE_DKMS_INSTALL = r"""touch dkms; chmod +x dkms; printf > dkms '#!/bin/sh
    [ "$1 $2" != "install leds-apa102/0.9.1" ] || %s
    exec /usr/sbin/dkms "$@"'"""


@pytest.fixture(scope="module")
def kernel():
    """Always one that Debian 12's DKMS and compiler can build for."""
    return kernels.get()


@pytest.fixture
def system(checkout, tmp_path):
    system = System(tmp_path / "root")
    shutil.copytree(checkout / ".git", system / "srv/leds-apa102.git")
    system.sh("git clone -q file:///srv/leds-apa102.git /src")
    yield system
    system.remove()


@pytest.fixture(scope="module")
def packages(checkout, tmp_path_factory):
    return build_packages(checkout, tmp_path_factory.mktemp("deb"))


def fake_kernel(system, release, *options):
    (system / f"boot/config-{release}").write_text(
        "".join(f"CONFIG_{option}=y\n" for option in options))


def refusal(system, command):
    """Return the message of a command that fails and changes nothing."""
    before = system.files()
    status, output = system.run(f"cd /src; {command}")
    assert status, output
    assert system.files() == before, output
    return output


def asks_systemd(system, command):
    """No systemd runs here, so a script notes what it would be asked."""
    return system.sh(f"""
        mkdir -p /run/systemd/system
        printf '#!/bin/sh\\necho "$*" >> /tmp/asked\\n' > /usr/sbin/systemctl
        chmod +x /usr/sbin/systemctl
        ({command}) > /tmp/output 2>&1 || {{ cat /tmp/output; exit 1; }}
        rm -r /usr/sbin/systemctl /run/systemd/system
        cat /tmp/asked""").splitlines()


def check_the_tools(system, prefix):
    """Each runs where it is installed, and leaves what it leaves in use."""
    system.sh(f"""
        PATH={prefix}/bin:$PATH
        cd /tmp
        for tool in apa102ctl apa102-ledmap apa102-mqtt apa102-spidev; do
            $tool --help | grep -q $tool
            ls {prefix}/share/man/man1/$tool.1*
        done
        echo '{{"map": [2, 0, 1]}}' > ledmap.json
        apa102-ledmap --overlay mapped.dtbo ledmap.json
        fdtget mapped.dtbo /__overrides__ leds
        PYTHONPATH={prefix}/share/leds-apa102/python python3 -c 'import blinkt'
        python3 -c 'from leds_apa102 import Strip'
        printf '#include <linux/leds-apa102.h>\\nint i = %s;' \
            APA102_IOC_SET_FORMAT | cc -fsyntax-only -xc -""")
    assert SERVICES <= set(os.listdir(system / f"{prefix}/lib/systemd/system"))
    assert system.sh("find /etc/systemd -name 'apa102*'") == ""
    assert f'"{prefix}/bin/apa102ctl restore' in system.sh(
        "find /etc/udev /usr/lib/udev -name 59-apa102ctl.rules | xargs cat")


def check_nothing_is_left(system):
    """Nothing, that is, but the user's saved settings."""
    assert (system / SAVED).read_text() == "the user's"
    shutil.rmtree(system / "etc/apa102")
    assert [path for path in system.files() if "apa102" in path] == []
    assert (system / "boot/firmware/config.txt").read_text() == \
        "dtparam=audio=on\n"


def check_on_the_board(boot, system, release, folder):
    system.sh("usermod -aG spi pi")
    board = boot([STRIP], driver=system.take_module(release, folder))
    rules = system.sh("find /etc/udev /usr/lib/udev -name '*apa102*'").split()
    udev = Udev(board, [system / rule for rule in rules], system / "etc")
    assert "leds_apa102" not in board.get("/proc/modules")

    # Nothing but the modalias of the new device loads the module.
    board.bind("spi-recorder", STRIP.bus_name)
    udev.settle()
    assert "leds_apa102" in board.get("/proc/modules")
    board.unbind(STRIP.bus_name)
    udev.settle()
    strip = Strip(board, STRIP)
    # One pass for the strip, and one for the pixel with a default trigger
    assert sorted(udev.settle()) == sorted(ONE_PASS * 2)

    pixel = strip.led(98)
    writes = [f"echo 000000 > {strip.sysfs}/fill",
              rf"printf '\377\0\0' > {strip.dev}",
              f"echo 0 0 255 > {pixel}/multi_intensity",
              f"echo 255 > {pixel}/brightness",
              f"echo 0 > '{strip.led('my clock')}/invert'"]
    for write in writes:
        assert udev.run_as("pi", write) == (0, "")
    strip.expect([RED, *[BLACK] * 97, BLUE])

    writes.append(f"echo timer > {pixel}/trigger")
    assert udev.run_as("pi", writes[-1]) == (0, "")
    assert sorted(udev.settle()) == sorted(ONE_PASS)
    writes.append(f"echo 123 > {pixel}/delay_on")
    assert udev.run_as("pi", writes[-1]) == (0, "")
    assert strip.get_led(98, "delay_on") == "123"

    for user, denied in [*(("guest", write) for write in writes),
                         ("guest", f"cat {strip.dev}"),
                         ("pi", f"echo add > {pixel}/uevent"),
                         ("pi", f"echo on > {strip.sysfs}/power/control"),
                         ("pi", f"echo x > {pixel}/device/driver_override")]:
        status, output = udev.run_as(user, denied)
        assert status and "Permission denied" in output, denied

    # As at boot, when udev goes over the devices that it has missed
    board.sh(f"busybox chgrp 0 {strip.dev} {pixel}/trigger\n"
             "udevadm trigger -c add -s leds -s misc")
    assert sorted(udev.settle()) == sorted(ONE_PASS)
    assert udev.run_as("pi", f"echo none > {pixel}/trigger && {writes[1]}") \
        == (0, "")
    strip.remove()
    assert udev.settle() == []


def small_release(system, folder, version):
    """Clone a release whose module is one line, and so builds quickly."""
    driver = "drivers/leds/rgb/apa102"
    system.sh(f"""
        git clone -q /src {folder}; cd {folder}
        sed -i '/^PACKAGE_VERSION/s/=.*/="{version}"/' dkms.conf
        printf 'obj-m := leds-apa102.o\\nleds-apa102-y := {driver}/main.o' \
            > Kbuild
        printf '#include <linux/module.h>\\n%s' > {driver}/main.c \
            'MODULE_LICENSE("GPL"); MODULE_DESCRIPTION("{folder}");'""")


def installed(system):
    """Return what DKMS has installed, and a checksum of each of our files."""
    return system.sh("""dkms status; getent group spi
        find /boot /etc /usr /var/lib/leds-apa102 -type f -path '*apa102*' \
            -printf '%m ' -exec md5sum {} ';' | sort""")


def check_failed_updates(system, install):
    """Whichever step fails, the installed release stays as it is."""
    before = installed(system)
    small_release(system, "/next", "0.9.1")
    system.sh(f"cd /next; {DROP_C_TOOLS}")
    for harm, message in [
            ("sed -i '1a#error broken' drivers/leds/rgb/apa102/main.c",
             "The installed one stays"),
            ("echo 'MAKE[0]=false' >> dkms.conf", "The installed one stays"),
            ("git checkout -q tools/apa102ctl\n"
             "sed -i '1a#error broken' tools/apa102ctl/*/*.c",
             "The installed one stays"),
            # These two strike when the installed module has gone.
            (f"{BEFORE_DKMS_INSTALL} 'exit 1'", "installed is back"),
            (f"{BEFORE_DKMS_INSTALL} 'kill $PPID'", "installed is back")]:
        system.sh("rm -rf /harmed; cp -a /next /harmed")
        assert message in refusal(
            system, f"cd /harmed; PATH=/harmed:$PATH\n{harm}\n{install}")
        assert installed(system) == before, harm


def test_unfit_systems_are_told_what_to_do(system):
    output = refusal(system, "make install KVER=5.15.84-v8+")
    assert "needs 6.1 or later" in output and "full-upgrade" in output

    fake_kernel(system, "6.6.0-plain", "SPI_MASTER")
    output = refusal(system, "make install KVER=6.6.0-plain")
    assert "without CONFIG_LEDS_CLASS," in output
    assert "standard kernel" not in output
    fake_kernel(system, "6.6.0-full", "SPI_MASTER", "LEDS_CLASS")
    assert system.sh(re.search("grep .*", output)[0]) == \
        "/boot/config-6.6.0-full\n"

    # Armbian's lack the multicolor class, and need only their headers.
    fake_kernel(system, "6.18.9-current-sunxi", "SPI_MASTER", "LEDS_CLASS")
    assert "sudo apt install linux-headers-current-sunxi\n" in \
        refusal(system, "make install KVER=6.18.9-current-sunxi")
    assert "sudo apt install linux-headers-edge-rockchip64\n" in \
        refusal(system, "make install KVER=7.1.0-rc2-edge-rockchip64")

    output = refusal(system, f"{system.posing_as('armhf')} "
                     "make install KVER=6.12.47+rpt-rpi-v8")
    assert "64-bit edition" in output and "arm_64bit" not in output

    assert "sudo apt install linux-headers-6.10.0-rare" in \
        refusal(system, "make install KVER=6.10.0-rare")
    assert "not a kernel release" in refusal(system, "make install KVER=new")
    assert "sudo make install" in refusal(system, "su pi -c 'make install'")
    assert "apt build-dep" in refusal(system, "make deb")


def test_from_a_clone(system, kernel, boot, tmp_path):
    # An empty package stands for the kernel that the system runs.
    arch = debian.host_arch()
    native = system.sh(f"""
        mkdir -p /tmp/image/DEBIAN
        printf '%s\\n' 'Package: linux-image-{arch}' 'Version: 1' \
            'Architecture: all' 'Maintainer: test' 'Description: kernel' \
            > /tmp/image/DEBIAN/control
        {{ dpkg -b /tmp/image; dpkg -i /tmp/image.deb; apt-get update; }} \
            > /dev/null 2>&1
        apt-cache depends linux-headers-{arch} |
            sed -n 's/.*Depends: linux-headers-//p'""").strip()
    install = f"make install KVER={native}"
    assert system.run("command -v dkms || command -v dtc")[0]

    # It does without libfuse while apt cannot have that.
    system.put("etc/apt/preferences",
               "Package: libfuse3-dev\nPin: version *\nPin-Priority: -1\n")
    small_release(system, "/old", "0.9")
    output = system.sh(f"cd /old; {install}")
    assert "dtoverlay=apa102,leds=60" in "".join(output.split("\n")[-4:])
    assert system.sh("dkms status").endswith(": installed\n")
    assert system.sh(f"modinfo -k {native} -F vermagic leds-apa102"
                     ).startswith(native)
    assert "ii" in system.sh(f"dpkg -l linux-headers-{arch}").split()
    assert "apa102ctl" in system.sh("/usr/local/bin/apa102ctl --version")
    assert {"libzstd.so.1", "libz.so.1"} <= set(
        system.sh("ldd /usr/local/bin/apa102ctl").split())
    assert not (system / "usr/local/bin/apa102-spidev").exists()
    assert "For apa102-spidev, install libfuse3-dev" in output
    system.put(SAVED, "the user's")

    check_failed_updates(system, install)

    # An update that does build replaces it, whatever its version.
    system.sh("rm /etc/apt/preferences; apt-get install -y python3\n"
              "cd /src; sed -i '/^PACKAGE_VERSION/s/\"$/.1\"/' dkms.conf\n"
              + install)
    newer, = system.sh("ls /usr/src | grep apa102").split()
    assert newer.endswith(".1") and "0.9" not in newer
    assert system.sh("dkms status").split(",")[0] == "/".join(
        newer.rsplit("-", 1))
    check_the_tools(system, "/usr/local")

    # A kernel upgrade, with the clone gone
    release = system.add_kernel(kernel)
    system.sh(f"mv /src /tmp/src; {CROSS} /etc/kernel/postinst.d/dkms "
              f"{release}; mv /tmp/src /src")
    check_on_the_board(boot, system, release, tmp_path)

    system.sh("deluser pi spi")
    assert {f"{verb} {unit}" for verb in ("stop", "disable")
            for unit in SERVICES} <= \
        set(asks_systemd(system, "make -C /src uninstall"))
    check_nothing_is_left(system)
    assert system.run("getent group spi")[0]

    # A first install that fails takes itself back.
    system.sh("groupadd --system spi")
    assert "taking back" in refusal(
        system, f"cd /next; PATH=/next:$PATH\n{BEFORE_DKMS_INSTALL} 'exit 1'\n"
        + install)
    output = refusal(system, "cd /next; sed -i '1a#error broken' "
                     f"drivers/leds/rgb/apa102/main.c; {install}")
    assert "#error broken" in output and "could not build" in output
    assert system.sh("getent group spi")


def test_the_packages_pass_lintian(packages):
    host.install("lintian")
    changes, = packages.glob("*.changes")
    output = host.run("lintian", "--allow-root", "--fail-on", "error,warning",
                      "--show-overrides", changes)
    assert output == ""


def test_from_the_packages(system, packages, kernel, boot, tmp_path):
    release = system.add_kernel(kernel)
    shutil.copytree(packages, system / "tmp/out")
    output = system.sh(f"apt-get update; {CROSS} apt-get install -y "
                       "--no-install-recommends /tmp/out/*.deb "
                       "device-tree-compiler libc6-dev")
    assert "dtoverlay=apa102,leds=60" in output
    # Whatever kernel the host runs, that system has no headers for it.
    assert "the running kernel has no leds-apa102 module" in output
    assert (system / "boot/firmware/overlays/apa102-blinkt.dtbo").exists()
    assert "apa102ctl" in system.sh("apa102ctl --version")
    check_the_tools(system, "/usr")
    system.put(SAVED, "the user's")
    remove = re.search("sudo apt remove (.*)", refusal(system, "make install"))

    check_on_the_board(boot, system, release, tmp_path)

    # 77 is how DKMS says that a module is not meant for a kernel.
    for other, option, fits in [("6.6.0", "SPI", False),
                                ("6.0.9", "LEDS_CLASS", False),
                                ("6.6.1", "LEDS_CLASS", True)]:
        headers = system / f"usr/lib/modules/{other}/build"
        (headers / "include").mkdir(parents=True)
        (headers / ".config").write_text(
            f"CONFIG_SPI_MASTER=y\nCONFIG_{option}=y\n")
        status, output = system.run("dkms build $(dkms status | cut -d, -f1) "
                                    f"-k {other}")
        assert (status != 77) == fits == ("Building module" in output), output

    assert {f"stop {unit}" for unit in SERVICES} <= \
        set(asks_systemd(system, f"apt-get purge -y {remove[1]}"))
    check_nothing_is_left(system)

    system.sh(f"cd /src; {DROP_C_TOOLS}; make install DESTDIR=/")
    status, output = system.run("dpkg -i /tmp/out/leds-apa102-dkms*.deb")
    assert status and "sudo make uninstall" in output
