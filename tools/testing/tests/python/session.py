# SPDX-License-Identifier: GPL-2.0-only
"""One Python process on the board for many tests, as it is slow to start."""

import json
import py_compile
import textwrap

from board import host, image

LIBRARIES = "/usr/lib/aarch64-linux-gnu"

# Each job is a script. The answer has its output, and its last exception.
SERVER = """
import contextlib, io, json, warnings
names = {}
while True:
    with open("/tmp/python/jobs") as jobs:
        script = jobs.read()
    output, failure = io.StringIO(), ""
    with contextlib.redirect_stdout(output), \\
            warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            exec(compile(script, "job", "exec"), names)
        except BaseException as error:
            failure = f"{type(error).__name__}: {error}"
    with open("/tmp/python/answers", "w") as answers:
        json.dump([output.getvalue(), failure, [
            f"{one.filename}: {one.message}" for one in caught]], answers)
"""
IMPORTED = """
import contextlib, difflib, json, signal, sys, threading, numpy, PIL.Image
PIL.Image.preinit()
for module in list(sys.modules.values()):
    print(getattr(module, "__file__", ""))
"""


def put_module(board, folder):
    board.sh(f"mkdir -p {folder}/leds_apa102")
    for path in host.TOP.glob("tools/python/leds_apa102/*.py"):
        board.put(f"{folder}/leds_apa102/{path.name}", path.read_bytes())


def root():
    """Return Debian's Python, with the bytecode that its packages compile."""
    def compile_imported(_):
        host.install("python3-numpy", "python3-pil")
        for name in host.run("/usr/bin/python3", "-c", IMPORTED).split():
            path = folder / name.lstrip("/")
            if name.endswith(".py") and path.exists():
                py_compile.compile(path, dfile=name)

    folder = image.examples_root()
    host.cached(f"{folder.name}-bytecode", compile_imported)
    return folder


class Session:
    def __init__(self, board):
        self.board = board
        self.python = (f"LD_LIBRARY_PATH={LIBRARIES}/blas:{LIBRARIES}/lapack "
                       f"PYTHONPATH=/tmp/python {board.enter(root())} "
                       "/usr/bin/python3")
        put_module(board, "/tmp/python")
        board.put("/tmp/python/server.py", SERVER)
        self.pid = int(board.sh(f"""
            cd /tmp/python; rm -f jobs answers; mkfifo jobs answers
            {self.python} /tmp/python/server.py > log 2>&1 < /dev/null &
            echo $!"""))
        self("import os, sys, threading\nfrom leds_apa102 import *")

    def start(self, script):
        self.board.put("/tmp/python/job", textwrap.dedent(script))
        self._job = self.board.start(
            "shell", "cd /tmp/python; cat job > jobs; cat answers")

    def finish(self):
        """Return the exception, if any. Set `output` and `warnings`."""
        self._job.result()
        self.output, failure, self.warnings = json.loads(self._job.output)
        return failure

    def failure(self, script):
        self.start(script)
        return self.finish()

    def __call__(self, script):
        """Run a script that neither fails nor warns. Return its output."""
        assert (self.failure(script), self.warnings) == ("", [])
        return self.output.strip()

    def stop(self):
        self.board.sh(f"kill {self.pid}")
