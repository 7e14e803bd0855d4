# SPDX-License-Identifier: GPL-2.0-only
"""Unbind and rebind under every kind of load, on two cores."""

import pytest

from board.strip import DRIVER, RED
from board.tree import Node
from support import on

pytestmark = pytest.mark.two_cores

ROUNDS = 200

LOADS = [
    "{ printf %072d 0 && echo > /tmp/writing; "
    "while printf %072d $RANDOM; do :; done; } > $dev",
    "cat /dev/urandom > $dev",
    "dd if=/dev/urandom of=$dev bs=7 count=20",
    "dd if=/dev/urandom of=$dev bs=5 count=1 conv=fsync; cat $dev",
    "(printf abc; nap 0.045) > $dev",
    "steps $dev 9 3000 l$((RANDOM % 3 + 1)) w0+24 p3+2 f p0+1 f l0",
    "steps $dev 999 0 L2 w0+24 & nap 0.1; read x < $sys/layers; "
    "read x < $sys/shown; kill -9 $!",
    "echo $RANDOM > ${led}1/brightness; echo 1 2 3 > ${led}2/multi_intensity",
    "echo timer > ${led}3/trigger; echo heartbeat > ${led}3/trigger",
    "cd $sys; echo 2.$((RANDOM % 9)) > gamma; echo $((RANDOM % 2)) > hdr; "
    "echo 1 > refresh_ms; echo $((RANDOM % 900)) > frame_rate; "
    "echo 99 > current_limit_ma; echo ff8800 > fill; read ma < current_ma",
    "nap 0.09; echo 2 > /sys/kernel/debug/$bus/fail; nap 0.009; "
    "echo 0 > /sys/kernel/debug/$bus/fail",
]


@on(Node(24, {"apa,class-leds": 4}, supply=True,
         children=[{"reg": 0, "linux,default-trigger": "irq"}]))
def test_rebinding_under_load(strip, board):
    strip.bus(record=0, realtime=1)
    # While the device is away, ">" must not leave a file in its place.
    board.put("/tmp/stress", f"""
        dev=/tmp/strip sys={strip.sysfs} bus={strip.node.bus_name}
        led=/sys/class/leds/apa102:rgb:pixel-
        echo 1 > /sys/kernel/rcu_expedited
        modprobe ledtrig-irq period_us=5000
        mknod $dev c 10 $(cut -d: -f2 $sys/dev)
        touch /tmp/go
        # Sleep without a fork, which would take most of the debug kernel's
        # time. Nothing is ever written to the pipe.
        mkfifo /tmp/idle; exec 9<> /tmp/idle; rm /tmp/idle
        nap() {{ read -t $1 nothing <&9; }}
        """ + "".join(f"while [ -e /tmp/go ]; do {load}; nap 0.005; done "
                      "> /dev/null 2>&1 &\n" for load in LOADS) + f"""
        # As one among the loads, this loop would take 6 s a round.
        renice -n -15 -p $$
        for round in $(seq {ROUNDS}); do
            until [ -s /tmp/writing ]; do nap 0.02; done
            nap 0.$((RANDOM % 4))$((RANDOM % 10))$((RANDOM % 10))
            read frames < $sys/frames_sent; echo $frames
            echo {strip.device} > {DRIVER}/unbind
            : > /tmp/writing
            echo {strip.device} > {DRIVER}/bind
        done
        rm /tmp/go
        echo {strip.device} > {DRIVER}/unbind
        wait
        rm $dev; rmmod ledtrig-irq
        echo 0 > /sys/kernel/rcu_expedited""")
    sent = list(map(int, board.sh("sh /tmp/stress", timeout=1500).split()))
    assert len(sent) == ROUNDS and sum(sent) > 5 * ROUNDS

    strip.bus(record=2, fail=0)
    strip.bind()
    strip.set(fill="ff0000")
    strip.expect([RED] * 24)


@on(Node(1))
def test_a_trigger_chosen_during_unbind(strip, board):
    board.sh(f"""
        touch /tmp/go
        while [ -e /tmp/go ]; do
            echo heartbeat > {strip.led(0)}/trigger || true
        done 2> /dev/null &
        for round in $(seq 20); do
            usleep 50000
            echo {strip.device} > {DRIVER}/unbind
            echo {strip.device} > {DRIVER}/bind
        done
        rm /tmp/go; wait; sleep 1""")
    strip.set_led(0, trigger="none")
    strip.set(fill="ff0000")
    strip.expect([RED])
