"""clcdd --sim as a person meets it: in an emulated terminal, or printing to a pipe."""

import fcntl
import os
import struct
import subprocess
import termios
from contextlib import ExitStack

import pyte
import pytest

from harness import CLCDD, PATIENCE, Client, wait_for

CORNER = (31, 16, 16, 16, 16, 16, 16, 1)
MARGIN = 2  # dots


class Sim:
    def __init__(self, folder, size, **popen):
        self.socket = folder / "sim.sock"
        self.process = subprocess.Popen([CLCDD, "--sim", size, "--socket", self.socket], **popen)
        self.client = wait_for(self.connect)
        self.client.ok("screen_add s", "widget_add s w string",
                       f"glyph_set corner {' '.join(map(str, CORNER))}")

    def connect(self):
        assert self.process.poll() is None
        try:
            return Client(self.socket)
        except (FileNotFoundError, ConnectionError):
            return None

    def show(self, text):
        self.client.ok(f'widget_set s w 1 1 "{text}"')

    def stop(self):
        self.process.terminate()
        assert self.process.wait(PATIENCE) == 0
        self.client.close()


class Terminal:
    def __init__(self, columns, lines):
        self.master, self.slave = os.openpty()
        os.set_blocking(self.master, False)
        self.screen = pyte.Screen(columns, lines)
        self.stream = pyte.ByteStream(self.screen)
        self.resize(columns, lines)

    def resize(self, columns, lines):
        self.screen.resize(lines, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", lines, columns, 0, 0))

    def lines(self):
        try:
            while True:
                self.stream.feed(os.read(self.master, 65536))
        except BlockingIOError:
            return [line.rstrip() for line in self.screen.display]

    def half_block_dots(self, top):
        """The first cell of a panel that is drawn in half blocks from this line down."""
        self.lines()
        ground = self.screen.buffer[top][0].bg

        def is_dark(x, y):
            cell = self.screen.buffer[top + y // 2][x]
            return (cell.fg if cell.data == "▀" and y % 2 == 0 else cell.bg) != ground
        return tuple(sum(is_dark(MARGIN + x, MARGIN + y) << 4 - x for x in range(5))
                     for y in range(8))

    def close(self):
        os.close(self.master)
        os.close(self.slave)


@pytest.fixture
def start_in_terminal(folder):
    with ExitStack() as cleanup:
        def start(size, columns, lines):
            terminal = Terminal(columns, lines)
            cleanup.callback(terminal.close)
            terminal.modes = termios.tcgetattr(terminal.slave)
            sim = Sim(folder, size, stdin=terminal.slave, stdout=terminal.slave,
                      stderr=terminal.slave, start_new_session=True,
                      env={**os.environ, "TERM": "xterm-256color", "COLORTERM": ""})
            cleanup.callback(sim.stop)
            cleanup.callback(terminal.lines)
            return sim, terminal
        yield start


def test_draws_dots_where_they_fit_and_follows_the_window(start_in_terminal):
    sim, terminal = start_in_terminal("8x2", 60, 24)
    sim.show(":corner:")
    wait_for(lambda: terminal.half_block_dots(24 - 11), CORNER)

    terminal.resize(30, 24)
    sim.show(":corner:.")
    wait_for(lambda: terminal.lines()[-6][:4], " ⡤⠤⠄")

    terminal.resize(20, 24)
    sim.show("Żółw")
    wait_for(lambda: terminal.lines()[-3], "  Żółw")


def test_keeps_the_bottom_lines_and_gives_the_terminal_back(start_in_terminal):
    sim, terminal = start_in_terminal("16x2", 40, 12)
    sim.show("Hello")
    wait_for(lambda: terminal.lines()[-3], "  Hello")
    os.write(terminal.slave, b"".join(b"log %d\n" % number for number in range(30)))
    wait_for(lambda: terminal.lines()[-6:], ["log 29", "", "", "  Hello", "", ""])

    sim.stop()
    wait_for(lambda: "  Hello" not in terminal.lines())
    assert "log 29" in terminal.lines()
    assert termios.tcgetattr(terminal.slave) == terminal.modes
    assert terminal.screen.margins in (None, (0, 11))


def test_typed_keys_reach_clients(start_in_terminal):
    sim, terminal = start_in_terminal("16x2", 40, 12)
    sim.client.ok("key_watch on")
    os.write(terminal.master, b"\x1b[A\x1bOBx\x1b[1;5C\x1b[3~\x1b[D\r\x1b")
    events = (event for event in iter(sim.client.event, None) if event.startswith("keypress"))
    assert [next(events).split()[1] for _ in range(6)] == [
        "Up", "Down", "Right", "Left", "Enter", "Escape"]


def test_prints_plain_frames_to_a_pipe_and_outlives_its_reader(folder):
    sim = Sim(folder, "8x2", stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, encoding="utf-8")
    try:
        sim.show("Größe é")
        sim.client.ok("sync")
        for line in sim.process.stdout:
            assert "\x1b" not in line
            if line == "|Größe é |\n":
                break
        assert [next(sim.process.stdout) for _ in range(2)] == ["|        |\n", "+--------+\n"]
        sim.process.stdout.close()
        sim.show("unread")
        assert sim.client.ask("sync") == "success state shown"
    finally:
        sim.stop()
