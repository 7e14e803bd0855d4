# SPDX-License-Identifier: GPL-2.0-only
"""The two rules of the current limit. Every step of an Owner checks them."""

import itertools
import random
import time
from pathlib import Path

import pytest

from board.agent import until
from board.attached import Attached, spidev_node
from board.tree import Node
from checking import check_only
from owner import FOLDER, LEDS, NODES, Owner, light_of
from tool import users

pytestmark = pytest.mark.once

DAYS = 3
SECOND = spidev_node()
LATE = Node(3, {"label": "shed"})


@pytest.fixture
def own(board):
    """own(kind) gives an Owner, in place of the last one."""
    owners = []

    def own(kind="spidev"):
        while owners:
            owners.pop().leave()
        owners.append(Owner(board, kind))
        return owners[0]

    yield own
    while owners and not board.lost:
        owners.pop().leave()


def milliamps(light, led_ma=20):
    return round(LEDS + light * led_ma, 6)


def each_step(owner, rival, line):
    """Have the rival come before each change of a file that the line makes."""
    for step in itertools.count(1):
        status, output = owner.run(
            f"interrupt {step} '{rival}' {line.format(step)}")
        if status == 3:
            assert step > 5
            return
        assert status == 0, output
        yield step


def test_any_sequence_keeps_the_rules(own, seed, request):
    end = time.monotonic() + request.config.getoption("fuzz_seconds")
    for number in itertools.count():
        dice = random.Random(f"{seed} {number}")
        owner = own(list(NODES)[number % len(NODES)])
        for _ in range(DAYS):
            owner.live_a_day(dice)
        if number >= 2 * len(NODES) - 1 and time.monotonic() > end:
            break


def test_config_during_attach(own):
    owner = own()
    owner.attach(max_ma=1000)
    for _ in each_step(owner, "apa102ctl config max_ma=200",
                       "apa102ctl attach speed=100000{}"):
        assert owner.strip.get("current_limit_ma") == "200"
        owner.strip.set(current_limit_ma=1000)


def test_a_user_without_root_waits_for_the_lock_too(own, start):
    strip = own().strip
    member, _ = users(strip)
    strip.stall()
    attach = start("attach", "reverse")
    until(lambda: not strip.board.list(strip.sysfs), "the old strip to go")
    config = start("config", "max_ma", before=member)
    time.sleep(0.5)
    strip.bus(stall=0)
    assert (attach.wait().status, config.wait()) == (0, (0, "0\n", ""))


@pytest.mark.parametrize("before", ["", "apa102ctl detach --once"])
def test_save_during_attach(own, before):
    owner = own()
    owner.config(200)
    owner.dim(64)
    owner.save()
    saved = owner.board.get(owner.file("conf"))
    owner.run(before or ":")
    for _ in each_step(owner, "apa102ctl save",
                       "apa102ctl attach speed=100000{}"):
        assert owner.board.get(owner.file("conf")) == saved
        owner.run(before or ":")


@pytest.mark.parametrize("kind", ["spidev", "tree"])
def test_attach_is_killed_and_run_again(own, kind):
    owner = own(kind)
    owner.attach(max_ma=1000)
    owner.attach(once=True, led_ua=60000)
    owner.config(200)
    line = "apa102ctl attach --once speed=100000{}"
    for step in each_step(owner, "kill", line):
        owner.run(line.format(step))
        assert owner.measure()[:2] == (200, 60000)


def test_attach_is_killed_while_it_renames_the_files(own):
    owner = own()
    owner.config(200)
    owner.fill("white")
    owner.save("--picture")
    for _ in each_step(owner, "kill", "apa102ctl attach label=l{}"):
        assert 190 < milliamps(owner.reboot()) <= 200


def test_a_picture_that_needs_an_led_ua_for_this_boot(own):
    owner = own()
    owner.attach(max_ma=500)
    owner.attach(once=True, led_ua=60000)
    owner.fill("white")
    owner.save("--picture")
    assert "led_ua=60000 is not saved" in owner.story[-2]
    assert "will lose its led_ua of 60000" in \
        check_only(owner.board, owner.node)
    assert owner.reboot() == 0


@pytest.mark.parametrize("kind, limit", [("spidev", None), ("tree", LEDS)])
@pytest.mark.parametrize("line", ["max_ma =", "led_ua = 6O mA"])
def test_a_slip_in_the_record_keeps_the_strip_dark(own, kind, limit, line):
    owner = own(kind)
    owner.run("apa102ctl detach --once\n"
              f"echo '{line}' >> {owner.record}")
    status, output = owner.run("apa102ctl attach --saved")
    assert status == 1 and f"{owner.record}, line 8" in output
    assert (owner.strip.name and owner.measure().limit or None) == limit


def test_an_edit_of_the_record_outlasts_attach(own):
    owner = own()
    owner.attach(max_ma=1000)
    owner.edit_record("max_ma", "200 # new supply")
    owner.attach(speed=2000000)
    assert "a comment needs a line of its own" in "".join(owner.story)

    owner.mend_record()
    owner.edit_record("max_ma", 200)
    owner.run(f"printf '# new supply\\nzone = a:0-1\\n' >> {owner.record}")
    owner.attach(once=True, skip=1)
    owner.attach(reverse="on")
    assert {"# new supply", "max_ma = 200", "zone = a:0-1", "skip = 1",
            "reverse = on"} <= set(owner.board.get(owner.record).splitlines())
    assert owner.now.limit == 200


@pytest.mark.parametrize("kind", ["spidev", "tree"])
def test_save_under_a_label_for_this_boot(own, kind):
    owner = own(kind)
    owner.config(500)
    owner.save()
    owner.attach(once=True, label="desk")
    owner.config(150)
    owner.save()
    owner.config(100)
    owner.restore()
    assert owner.now.limit == 150
    owner.reboot()
    assert owner.now.limit == 150


def test_save_keeps_a_figure_that_default_would_lose(own):
    owner = own()
    owner.config(500)
    owner.save()
    owner.attach(once=True, max_ma=200)
    owner.save()
    owner.reboot()
    assert owner.now.limit == 200


def test_save_and_restore_take_the_same_of_two_limits(own):
    owner = own()
    owner.add_limit(50)
    owner.add_limit(200)
    owner.config(100)
    owner.fill("white")
    owner.save("--picture-only")
    assert "100 mA is not saved" in owner.story[-2]
    assert owner.reboot() == 0 and owner.now.limit == 200


def test_a_fill_stays_dark_while_a_limit_may_be_misplaced(own):
    owner = own()
    owner.misplace_limit(200)
    owner.add_fill()
    assert owner.reboot() == 0
    assert "kitchen.conf has a current limit" in "".join(owner.story)
    owner.add_limit(500)
    assert 490 < milliamps(owner.reboot()) <= 500


def test_the_file_of_a_strip_that_is_yet_to_come_is_not_misplaced(own):
    owner = own()
    owner.add_fill()
    owner.board.sh(f"cd {FOLDER}; echo max_ma = 100 > apa102-late.conf\n"
                   "printf 'leds = 3\\nlabel = late' > attached/late-0.conf")
    owner.board.put(f"{FOLDER}/apa102-{LATE.properties['label']}.conf",
                    "max_ma = 100")
    assert owner.reboot() == 3 * LEDS


@pytest.mark.parametrize("text", ["apa102-picture 2",
                                  "apa102-picture 1\\nsize 20 20\\nstate on"])
def test_a_picture_that_cannot_be_read_is_kept(own, text):
    owner = own()
    owner.spoil_picture(text)
    owner.reboot()
    owner.save("--picture-only")
    owner.config(200)
    status, output = owner.run("apa102ctl save --picture")
    assert status == 1 and "Delete that file" in output
    assert "= 200" in owner.board.get(owner.file("conf"))


def test_no_line_for_mqtt_is_a_limit(own):
    owner = own()
    owner.fill("white")
    owner.save("--picture-only")
    for text in "pizero2w", "5a\npassword = max_ma=1":
        owner.set_up_mqtt(f"'{text}'")
        assert owner.reboot() == 3 * LEDS


def test_the_pictures_follow_a_label(own):
    owner = own()
    owner.fill("red")
    owner.save("--picture")
    owner.run("apa102ctl off")
    owner.attach(label="new")
    assert owner.board.list(f"{FOLDER}/*.*") == ["apa102-new.conf",
                                                 "apa102-new.picture"]
    owner.run("apa102ctl on")
    assert light_of(owner.strip.lights()) == LEDS
    assert owner.reboot() == LEDS


def test_a_higher_limit_counts_only_if_it_was_chosen(own):
    owner = own("capped")
    owner.config(200)
    owner.fill("white")
    owner.save("--picture")
    owner.config(500)
    owner.save()
    assert 490 < milliamps(owner.reboot()) <= 500
    owner.delete_settings()
    assert owner.reboot() == 0
    assert "200 mA, which is no longer stored" in "".join(owner.story)
    assert "stays dark at boot" in check_only(owner.board, owner.node)

    # The shutdown must not save that darkness.
    owner.run("apa102ctl save --all --picture-only")
    owner.add_limit(200)
    assert 190 < milliamps(owner.reboot()) <= 200


@pytest.mark.parametrize("change", ["detach -d apa102",
                                    "attach -d apa102 label=desk"])
def test_files_stay_with_a_strip_whose_number_changes(own, change):
    owner = own()
    board, second = owner.board, Attached(owner.board, SECOND, LEDS)
    try:
        second.run(f"""apa102ctl fill white; apa102ctl save --picture
            apa102ctl attach {second.device} leds={LEDS} max_ma=1000
            apa102ctl -d 1 config max_ma=100; apa102ctl -d 1 fill red
            apa102ctl -d 1 save --picture; apa102ctl {change}""")
        for then in "", "apa102ctl attach -d apa102 reverse":
            second.run(f"""{then}
                apa102ctl detach --all --once; rm -r /run/apa102
                apa102ctl attach --saved --log
                apa102ctl restore --log -d apa102""")
            assert second.name == "apa102"
            assert 95 < milliamps(light_of(second.lights())) <= 100

        # Whoever goes by its name in /dev loses no limit either.
        board.put(f"{FOLDER}/apa102.conf", "max_ma = 50")
        board.sh("apa102ctl restore --log -d apa102")
        assert second.get("current_limit_ma") == "50"
    finally:
        second.remove()


def test_ctrl_c_leaves_no_change_unremembered(own):
    owner = own()
    for step in range(1, 13):
        owner.run(f"interrupt {step} 'killall -INT apa102ctl' "
                  f"apa102ctl attach max_ma={1000 - step}")
        assert "remembered" not in owner.run("apa102ctl attach")[1]


@pytest.mark.parametrize("change", [
    "config brightness=64", "config global_brightness=4",
    "config gamma=2.5 white_balance=ff8040", "attach --once group="])
def test_a_picture_comes_back_no_brighter_than_it_was(own, change):
    owner = own()
    if "attach" in change:
        owner.attach(group=2)
    owner.run(f"apa102ctl {change}; apa102ctl fill black; "
              "apa102ctl set 0-9 c0c0c0")
    owner.save("--picture-only")
    for _ in range(2):
        assert 0.95 < owner.reboot() / owner.picture.light < 1.02
        owner.run("apa102ctl save --picture-only")


def test_the_sample_with_all_terms_opens_whole(own):
    sample = Path(__file__).with_name("picture-v1-terms.picture").read_bytes()
    owner = own()
    owner.attach(led_ua=30000)
    owner.add_limit(500)
    owner.dim(51)
    owner.board.put(owner.file("picture"), sample)
    owner.restore()
    assert owner.strip.read() == b"\xff" * 3 * LEDS
    owner.run(f"rm {owner.file('picture')}; apa102ctl save --picture-only")
    assert owner.board.read(owner.file("picture")) == sample


def test_root_writes_through_no_link_that_was_not_named(own, refused, ctl):
    board = own().board
    board.sh("rm -rf /tmp/theirs; mkdir /tmp/theirs")
    board.put("/tmp/mine", "# mine")
    for link, target, line in [
            ("a.picture", "/tmp/mine", "--picture --file /tmp/theirs/a.conf"),
            ("a.picture", "/dev/null", "--picture --file /tmp/theirs/a.conf"),
            ("a.picture", "/tmp/new", "--picture-only --file /tmp/theirs/a"),
            ("apa102.conf", "/tmp/mine", "--file /tmp/theirs")]:
        board.sh(f"cd /tmp/theirs; rm -f *; ln -s {target} {link}\n"
                 f"chown -h 1000 {link}")
        assert "is a link" in refused(1, "save", *line.split())
        assert board.sh("test ! -e /tmp/new; ls /tmp/theirs").split() == [link]

    # Nor through one that appears after the check
    board.sh("cd /tmp/theirs; rm *; interrupt 1 'ln -s /tmp/mine a.picture' "
             "apa102ctl save --picture --file a.conf")
    assert board.get("/tmp/mine") == "# mine"

    board.sh(f"ln -s /tmp/mine {FOLDER}/apa102.conf")
    ctl("save")
    assert "gamma" in board.get("/tmp/mine")


def test_save_can_be_piped_into_restore(own):
    assert own().run("{ sleep 0.2; apa102ctl save --file -; } | "
                     "apa102ctl restore --file -") == (0, "")
