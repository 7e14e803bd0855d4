# SPDX-License-Identifier: GPL-2.0-only
"""Fixtures for every test on the emulated board."""

import contextlib

import pytest

pytest.register_assert_rewrite("board", "raspberry", "support")

from board import coverage, host, kernel as kernels  # noqa: E402
from board.machine import COMPLAINT, Board  # noqa: E402
from board.strip import Strip  # noqa: E402
from board.tree import Node  # noqa: E402


def pytest_addoption(parser):
    parser.addoption("--kernel", default=kernels.DEFAULT,
                     choices=kernels.NAMES, help="the board's kernel")
    parser.addoption("--cores", type=int, default=1, choices=(1, 2),
                     help="the cores of the board that the tests share")
    parser.addoption("--no-repeats", action="store_true",
                     help="leave out tests that this kernel cannot affect")
    parser.addoption("--native", action="store_true",
                     help="leave out all tests but those in native/")
    parser.addoption("--seed", type=int, default=1,
                     help="the seed of the random tests")
    parser.addoption("--fuzz-seconds", type=float, default=0,
                     help="keep the fuzzer going for this long")
    parser.addoption("--min-coverage", type=float, default=0,
                     help="fail below this percentage of the driver's lines")


def belongs(item, config):
    """Tell whether a test runs on the chosen kernel. See pytest.ini."""
    kernel = config.getoption("kernel")
    folder = item.path.relative_to(host.TESTS).parent
    if config.getoption("native"):
        return "native" in folder.parts
    if item.get_closest_marker("debug"):
        return kernel == "debug"
    if kernel == kernels.DEFAULT:
        return True
    boots_nothing = "native" in folder.parts or (
        "kernel" not in item.fixturenames and
        folder.name in ("system", "manual"))
    if boots_nothing or item.get_closest_marker("once"):
        return False
    repeat = item.get_closest_marker("repeat_on")
    return not (repeat and config.getoption("no_repeats")) or \
        kernel in repeat.args


def pytest_collection_modifyitems(config, items):
    for item in items:
        for repeat in item.iter_markers("repeat_on"):
            if not set(repeat.args) <= set(kernels.NAMES):
                raise pytest.UsageError(
                    f"{item.nodeid}: repeat_on{repeat.args} names an unknown "
                    f"kernel; there are {', '.join(kernels.NAMES)}")
    config.hook.pytest_deselected(
        items=[item for item in items if not belongs(item, config)])
    items[:] = [item for item in items if belongs(item, config)]


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    for name, number, ran in getattr(node, "workeroutput", {}).get("ran", []):
        coverage.note(name, number, ran)


@pytest.hookimpl(trylast=True)
def pytest_sessionfinish(session):
    least = session.config.getoption("min_coverage")
    if hasattr(session.config, "workeroutput"):
        session.config.workeroutput["ran"] = [
            (*line, ran) for line, ran in coverage.LINES.items()]
    elif least:
        print(f"\n{coverage.report()}")
        if coverage.percent() < least:
            print(f"error: coverage is below {least} %")
            session.exitstatus = session.exitstatus or 1


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item, call):
    report = (yield).get_result()
    if call.excinfo and call.excinfo.errisinstance(host.Unavailable):
        report.outcome = "skipped"
        report.longrepr = (str(item.path), 1, str(call.excinfo.value))


@pytest.fixture(scope="session")
def kernel(request):
    return kernels.get(request.config.getoption("kernel"))


@pytest.fixture
def seed(request):
    return request.config.getoption("seed")


def retire(board):
    """Check a board for leaks and warnings, take its coverage, stop it."""
    with board:
        board.check_leaks()
        coverage.collect(board)
        if not board.lost:
            board.forget_log()
        assert not COMPLAINT.search(board.console()), board.console()


@pytest.fixture(scope="session")
def boards():
    """Hold the shared board, which is replaced if it stops answering."""
    booted = []
    yield booted
    for board in booted:
        retire(board)


def close_files(board):
    for file in list(board.files):
        with contextlib.suppress(OSError):
            file.close()


@pytest.fixture(scope="session")
def cores(request):
    """Two if a test asks for them. It shares its board with the others."""
    marked = any(item.get_closest_marker("two_cores")
                 for item in request.session.items)
    return 2 if marked else request.config.getoption("cores")


@pytest.fixture
def board(boards, kernel, cores):
    """The shared board, with the driver loaded and no strip bound."""
    if boards and boards[-1].lost:
        boards.pop().close()
    if not boards:
        boards.append(Board(kernel, Node.ALL, cores=cores))
        boards[-1].sh("modprobe leds-apa102")
    board = boards[-1]
    yield board
    if board.lost:
        raise host.Failure(f"the board is lost:\n{board.console()[-8000:]}")
    close_files(board)
    board.forget_log()


@pytest.fixture
def attach(board):
    """attach(node) gives a Strip that has sent its first update."""
    strips = []

    def attach(node, **options):
        strips.append(Strip(board, node, **options))
        return strips[-1]

    yield attach
    for strip in strips:
        if not strip.node.gpio and not board.lost:
            strip.bus(stall=0, fail=0, realtime=0, record=0)
    close_files(board)
    for strip in strips:
        if not board.lost:
            strip.remove()


@pytest.fixture
def strip(request, attach):
    """The strip of @on(node). Its first update has been discarded."""
    strip = attach(request.param)
    assert strip.name, "\n".join(strip.board.log())
    if not strip.node.gpio:
        strip.transfers()
    return strip


def own_boards(kernel):
    booted = []

    def boot(*arguments, kernel=kernel, machine=Board, **options):
        booted.append(machine(kernel, *arguments, **options))
        return booted[-1]

    yield boot
    for board in booted:
        retire(board)


@pytest.fixture
def boot(kernel):
    """boot(nodes, ...) gives a board of the test's own."""
    yield from own_boards(kernel)


@pytest.fixture(scope="module")
def boot_once(kernel):
    """Like boot, for a board that the tests of one file share."""
    yield from own_boards(kernel)
