"""lcdctl list, status, snapshot and watch."""

import json
import os
import pwd
import re
import signal
from contextlib import closing
from xml.etree import ElementTree

from harness import PATIENCE, wait_for
from lcdctl import Terminal, finish, next_line, running

SVG = "{http://www.w3.org/2000/svg}"
ROWS = ['<a href="x">&amp;', "]]> \\ é ✓", "", "12345678901234567890"]


def lit_dots(daemon):
    """From the protocol: (x, y) of each, with a gap of one dot between the cells of a 20x4."""
    dots = bytes.fromhex(daemon.query("snapshot")["dots"])
    return {(index // 8 % 20 * 6 + x, index // 160 * 9 + index % 8)
            for index, bits in enumerate(dots) for x in range(5) if bits & 16 >> x}


def test_list_keeps_clients_text_as_text(daemon):
    name = 'a\033]0;x\a"\\\u009b\u202e'
    daemon.connect(tcp=True).ok(b"screen_add caf\xe9", b"screen_set caf\xe9 -priority hidden",
                                'client_set -name "a\033]0;x\a\\"\\\\\u009b\u202e"')
    daemon.lcdctl("show", "--id", "007", "--ttl", "49h30m", "x")
    user = pwd.getpwuid(os.geteuid()).pw_name
    printed = daemon.lcdctl("list", "--json").stdout
    assert printed.replace("\n", "").isprintable()
    kept, client = sorted(json.loads(printed), key=lambda screen: screen["id"])
    assert kept.items() >= {"id": "007", "kind": "kept", "user": user, "uid": os.geteuid(),
                            "priority": "info", "visible": True}.items()
    assert client.items() >= {"id": "café", "kind": "client", "user": "tcp", "uid": None,
                              "client": name, "visible": False, "ttl_ms": None}.items()
    table = daemon.lcdctl("list").stdout
    assert re.search(rf"^\* 007 +kept +{user} +info +2d1h ", table, re.M)
    assert re.search(r'^  café +client +tcp +hidden +never +a\?\]0;x\?"\\\?\? ', table, re.M)


def test_status_shows_the_panels_state_errors_and_repairs(rig, start_on):
    panel = rig.panel("pcf8574", "16x2")
    daemon = start_on(panel, display={"heal_check": "200ms"})
    daemon.lcdctl("show", "Hello")
    status = json.loads(daemon.lcdctl("status", "--json").stdout)
    assert status.items() >= {"panel": "ready", "bus": "i2c", "cols": 16, "rows": 2, "kept": 1,
                              "errors": 0, "repairs": 0}.items()
    assert status["heal"] is True and status["read_back"] is True and status["held"] is False
    panel.stray_strobe()
    wait_for(lambda: daemon.status()["repairs"], "1")
    text = daemon.lcdctl("status").stdout
    assert text.startswith("Panel:     ready\nSize:      16x2\n")
    assert f"Errors:    {daemon.status()['errors']}\nRepairs:   1\n" in text


def test_snapshot_as_text_and_json(daemon):
    daemon.lcdctl("show", *ROWS)
    padded = [row.ljust(20) for row in ROWS]
    assert daemon.lcdctl("snapshot").stdout == "".join(row + "\n" for row in padded)
    snapshot = json.loads(daemon.lcdctl("snapshot", "--format", "json").stdout)
    dots = snapshot.pop("dots")
    assert snapshot == {"cols": 20, "rows": 4, "text": padded, "backlight": 100, "cursor": None,
                        "color": "ffffff", "cell_width": 5, "cell_height": 8}
    assert [len(row) for row in dots] == [20] * 4
    assert "".join(map("".join, dots)) == daemon.query("snapshot")["dots"]


def picture(daemon, *options):
    """The SVG's title, the colour of its glass, and its lit dots."""
    text = daemon.lcdctl("snapshot", "--format", "svg", *options).stdout
    assert len(text) < 8000
    root = ElementTree.fromstring(text)
    dots, x, y = set(), 0, 0
    for move in re.findall(r"m(-?\d+) ?(-?\d+)v(\d+)", root[-1][-1].get("d")):
        across, down, length = map(int, move)
        x, y = x + across, y + down + length
        dots |= {(x, y - 1 - step) for step in range(length)}
    return root.find(SVG + "title").text, root.findall(SVG + "rect")[-1].get("fill"), dots


def test_svg_is_the_panel_dot_for_dot(daemon):
    daemon.lcdctl("show", *ROWS)
    title, green, dots = picture(daemon)
    assert [row.rstrip() for row in title.split("\n")] == ROWS
    assert dots == lit_dots(daemon)
    blue = picture(daemon, "--theme", "blue")[1]
    daemon.lcdctl("backlight", "off")
    assert len({green, blue, picture(daemon)[1]}) == 3

    daemon.connect().ok("screen_add s", "screen_set s -priority input -cursor under "
                        "-cursor_x 2 -cursor_y 3")
    assert picture(daemon)[2] == {(x, 25) for x in range(6, 11)}
    assert json.loads(daemon.lcdctl("snapshot", "--json").stdout)["cursor"] == \
        {"style": "underline", "col": 2, "row": 3}


def test_watch_prints_frames_into_a_pipe(daemon):
    daemon.lcdctl("show", "First")
    assert daemon.lcdctl("watch", "--count", "1").stdout == daemon.lcdctl("snapshot").stdout + "\n"
    with running(daemon, "watch", "--json", "--count", "2") as process:
        assert json.loads(next_line(process))["text"][0].rstrip() == "First"
        daemon.lcdctl("show", "Second")
        assert json.loads(finish(process))["text"][0].rstrip() == "Second"
    with running(daemon, "watch") as process:
        next_line(process)
        process.stdout.close()
        assert process.wait(PATIENCE) == 0


def last_frame(terminal):
    return re.sub(r"\033\[[0-9;?]*[a-zA-Z]|\r", "",
                  terminal.output().split("\033[H")[-1]).split("\n")


def drawn_dots(terminal):
    """What the blocks or the braille on the terminal stand for."""
    blocks = {"▀": [0], "▄": [1], "█": [0, 1]}
    braille = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]
    dots = set()
    for line, text in enumerate(last_frame(terminal)):
        for column, character in enumerate(text):
            dots |= {(column - 2, 2 * line + y - 2) for y in blocks.get(character, [])}
            dots |= {(2 * column + x - 2, 4 * line + y - 2) for bit, (x, y) in enumerate(braille)
                     if ord(character) >> 8 == 0x28 and ord(character) >> bit & 1}
    return dots


def test_watch_mirrors_the_panel_in_a_terminal_of_any_size(daemon):
    with closing(Terminal(124, 21)) as terminal, \
            running(daemon, "watch", **terminal.options) as process:
        wait_for(lambda: "q quits" in terminal.output())
        assert not terminal.echoes()
        daemon.lcdctl("show", *ROWS)
        dots = lit_dots(daemon)
        wait_for(lambda: drawn_dots(terminal), dots)
        assert len(last_frame(terminal)[0]) == 123
        terminal.resize(63, 11)
        wait_for(lambda: (len(last_frame(terminal)[0]), drawn_dots(terminal)), (62, dots))
        terminal.resize(62, 11)
        wait_for(lambda: last_frame(terminal)[1:5], [f"│{row:20}│" for row in ROWS])

        daemon.stop(signal.SIGKILL)
        wait_for(lambda: "Waiting for clcdd" in last_frame(terminal)[-1])
        daemon.start().lcdctl("show", "Back")
        wait_for(lambda: last_frame(terminal)[1:2], [f"│{'Back':20}│"])
        os.write(terminal.master, b"q")
        assert process.wait(PATIENCE) == 0
        assert terminal.echoes()
        wait_for(lambda: terminal.output().endswith("\033[?25h\033[?1049l"))


def test_watch_gives_the_terminal_back_when_stopped_or_interrupted(daemon):
    with closing(Terminal(40, 10)) as terminal, \
            running(daemon, "watch", **terminal.options) as process:
        wait_for(terminal.echoes, False)
        os.write(terminal.master, b"\x1a")
        assert os.WIFSTOPPED(os.waitpid(process.pid, os.WUNTRACED)[1]) and terminal.echoes()
        process.send_signal(signal.SIGCONT)
        wait_for(terminal.echoes, False)
        os.write(terminal.master, b"\x03")
        assert process.wait(PATIENCE) == 0 and terminal.echoes()
