# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of apa102ctl check share."""

import shlex

from tool import Process

TREE = "/sys/firmware/devicetree/base"


class Findings:
    """What a run of check has printed. Its status must agree."""

    def __init__(self, result):
        self.text = result.out
        self.problems, self.notes, self.unchecked = (
            [line[len(prefix):] for line in self.text.splitlines()
             if line.startswith(prefix)]
            for prefix in ("problem: ", "note: ", "not checked: "))
        assert (result.status, result.err) == (bool(self.problems), ""), \
            self.text

    def has_only(self, *words):
        """Assert that there is one problem, and that it has these words."""
        assert len(self.problems) == 1, self.text
        for word in words:
            assert word in self.problems[0], self.text

    def is_clean(self):
        assert self.problems + self.notes + self.unchecked == [], self.text


class Report(Findings):
    """One run of check on the board."""

    def __init__(self, board, before=""):
        super().__init__(Process(board, "check", before=before).wait())


def show_only(board, nodes, model="A test board"):
    """Give sysfs a copy of the tree with only these nodes.

    The shared board's tree has the strips of all tests, and check would
    rightly miss each of them.
    """
    board.sh(f"""
        umount {TREE} 2> /dev/null || true
        rm -rf /tmp/tree; mkdir /tmp/tree; cd {TREE}
        cp -r name {" ".join(node.bus_name for node in nodes)} /tmp/tree
        printf '%s\\0' {shlex.quote(model)} > /tmp/tree/model
        cd /; mount -o bind /tmp/tree {TREE}""")


def check_only(board, node):
    """Return what check prints. The whole tree would take it a minute."""
    show_only(board, [node])
    return board.run(f"apa102ctl check; umount {TREE}")[1]


def tidy(board):
    if not board.lost:
        board.sh(f"umount {TREE} || true\n"
                 "rm -rf /boot /etc/apa102 /etc/modprobe.d /etc/kernel "
                 "/etc/default")
