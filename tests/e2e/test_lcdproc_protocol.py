"""LCDproc's protocol over TCP: exchanges recorded from LCDd 0.5.9, keys, and LCDd's bugs."""

import json
import socket
from pathlib import Path

import pytest

from harness import wait_for
from twins import exchange

CASES = json.loads(Path(__file__).with_name("lcdproc-cases.json").read_text())
GREETING = "connect LCDproc 0.5.9 protocol 0.3 lcd wid 20 hgt 4 cellwid 5 cellhgt 8"
BLANK = [""] * 4


def leave(client):
    """Returns once the daemon has let go of it."""
    client.send("bye")
    client.reader.read()


def with_screen(daemon, name, priority="info"):
    """A client that shows its name."""
    client = daemon.connect(tcp=True)
    client.ok(f"screen_add {name}", f"screen_set {name} -priority {priority}",
              f"widget_add {name} w string", f"widget_set {name} w 1 1 {name}")
    return client


def keys_heard(client):
    client.ask("noop")
    events, client.events = client.events, []
    return [event.removeprefix("key ") for event in events if event.startswith("key ")]


def press(daemon, *keys):
    daemon.connect().ok(*(f"key_press {key}" for key in keys))


def test_recorded_exchanges(start_daemon):
    """A case has the lines that follow hello, the replies to each, and the settled frame."""
    daemon = start_daemon("[display]\nsize = 20x4\n[screens]\nidle = blank\nheartbeat = off\n"
                          "rotate = off\n", tcp=True)
    seen = []
    for case in CASES:
        client = daemon.connect(tcp=True)
        replies = [exchange(client, [line])[0] for line in case["send"]]
        frame = daemon.query("snapshot")["text"].split("\n") if case["frame"] else None
        seen.append({**case, "replies": replies, "frame": frame})
        leave(client)
    assert len(CASES) == 56 and seen == CASES


def test_greeting_and_info(daemon):
    client = daemon.connect(tcp=True, hello=False)
    assert exchange(client, ["noop", "screen_add s", "hello", "hello there"]) == [
        ["huh?"], ["huh?"], [GREETING], ["huh?", GREETING]]
    [info], with_argument = exchange(client, ["info", "info please"])
    assert info.startswith("HD44780 20x4") and with_argument == ["huh?", info]


def test_a_vbar_of_the_greetings_cell_height_fills_a_tall_cell(start_daemon):
    daemon = start_daemon("[display]\nsize = 8x1\nfont = 5x10\n")
    client = daemon.connect()
    height = client.greeting.split()[-1]
    client.ok("screen_add s", "widget_add s v vbar", f"widget_set s v 1 1 {height}")
    assert daemon.rows() == ["█"]
    assert daemon.query("snapshot")["cellhgt"] == height


def test_listen_and_ignore_come_where_lcdd_sends_them(daemon):
    client = daemon.connect(tcp=True)
    for command, lines in [("screen_add {a b}", ["success", "listen a b"]),
                           ("screen_add c\nscreen_set c -priority alert -timeout 1",
                            ["success"] * 3 + ["ignore a b", "listen c", "ignore c", "listen a b"]),
                           ("screen_del {a b}", ["ignore a b", "success"]),
                           ("noop", ["noop complete"])]:
        client.send(command)
        assert [client.line() for _ in lines] == lines
    assert client.ask("screen_del c").startswith("huh? not-found")


def test_pbar(daemon):
    client = with_screen(daemon, "s")
    client.ok("widget_add s p pbar")
    for arguments, row in [("1 2 12 500", "[█████     ]"), ("3 2 8 1000 L", "  L███████"),
                           ("1 2 9 0 {a } { b}", "a       b"), ("1 2 4 1000 ab cd", "████")]:
        client.ok(f"widget_set s p {arguments}")
        assert daemon.rows()[1] == row
    bad = ["1 2 12", "1 2 x 5", "1 2 12 500 a b c"]
    assert exchange(client, [f"widget_set s p {each}" for each in bad]) == [["huh?"]] * 3
    assert daemon.rows()[1] == "████"


def test_shared_keys_follow_the_screen_and_exclusive_ones_do_not(daemon):
    front, back = with_screen(daemon, "front", "foreground"), with_screen(daemon, "back")
    front.ok("client_add_key S S Up")
    back.ok("client_add_key -shared S", "client_add_key -exclusively X")
    assert exchange(front, ["client_add_key X Y", "client_add_key -exclusively S Escape Z"]) == [
        ["huh?", "success"], ["huh?", "huh?", "success"]]
    press(daemon, "S", "X", "Y", "Z", "Up", "Nobody")
    assert (keys_heard(front), keys_heard(back)) == (["S", "Y", "Z", "Up"], ["X"])

    front.ok("client_del_key S Y", "client_set -name F", 'menu_add_item "" a action')
    press(daemon, "S", "Y", "Escape", "S", "Up", "Z", "X", "Escape")
    assert (keys_heard(front), keys_heard(back)) == (["S", "Z"], ["X"])

    leave(front)
    back.ok("client_add_key -exclusively Z")
    press(daemon, "S", "Z")
    assert keys_heard(back) == ["S", "Z"]


def test_a_screens_own_keys_outrank_all_others(daemon):
    client, other = with_screen(daemon, "s"), daemon.connect(tcp=True)
    other.ok("client_add_key -exclusively A")
    client.ok("key_add s A B Escape")
    press(daemon, "A", "B", "Escape")
    assert (keys_heard(client), keys_heard(other)) == (["A s", "B s", "Escape s"], [])
    assert exchange(client, ["key_del s B C", "key_add t A", "key_del t A", "key_add s"]) == [
        ["success", "huh?"], ["huh?"], ["huh?"], ["huh?"]]
    press(daemon, "B")
    client.ok("screen_set s -priority hidden")
    press(daemon, "A")
    assert (keys_heard(client), keys_heard(other)) == ([], ["A"])


def test_the_daemons_keys_work_unless_a_client_has_them(start_daemon):
    daemon = start_daemon("[screens]\nrotate = off\n", tcp=True)
    clients = [with_screen(daemon, name) for name in "abc"]
    for key, shown in [("Right", "b"), ("Right", "c"), ("Right", "a"), ("Left", "c")]:
        daemon.lcdctl("key", key)
        assert daemon.rows()[0] == shown
    clients[2].ok("client_add_key Right")
    press(daemon, "Right")
    assert (daemon.rows()[0], keys_heard(clients[2])) == ("c", ["Right"])
    for held in "01":
        press(daemon, "Enter")
        assert daemon.status()["held"] == held


def test_backlight_cursor_and_heartbeat_on_the_glass(rig, start_on):
    panel = rig.panel()
    client = with_screen(start_on(panel, tcp=True), "s")

    def after(*commands):
        client.ok(*commands, "sync")
        return panel.look()

    for command, is_lit in [("screen_set s -backlight off", False),
                            ("screen_set s -backlight toggle", True), ("backlight off", False),
                            ("screen_set s -backlight on", False), ("backlight toggle", True)]:
        assert after(command).backlight == is_lit, command
    client.ok("backlight flash")
    for is_lit in (False, True):
        wait_for(lambda: panel.look().backlight == is_lit)

    client.ok("screen_set s -cursor_x 7", "screen_set s -cursor_y 3")
    for style, look in [("under", "underline"), ("block", "blink"), ("on", "both")]:
        assert after(f"screen_set s -cursor {style}").cursors == {(6, 2): look}
    glass = after("screen_set s -cursor off")
    assert (glass.cursors, glass.dots) == ({}, {})

    hearts = set()
    client.ok("screen_set s -heartbeat on")
    wait_for(lambda: hearts.add(panel.look().dots.get((19, 0))) or len(hearts - {None}) == 2)
    assert after("screen_set s -heartbeat off").text == ["s", "", "", ""]


@pytest.mark.parametrize("setting, wish, beats", [("on", "off", True), ("off", "on", False)])
def test_the_configs_heartbeat_overrules_a_screens(start_daemon, setting, wish, beats):
    daemon = start_daemon(f"[screens]\nheartbeat = {setting}\n", tcp=True)
    with_screen(daemon, "s").ok(f"screen_set s -heartbeat {wish}")
    assert daemon.rows()[0].endswith(("♡", "♥")) == beats


# Bugs of LCDd's that clcdd does not have.

def test_a_line_may_come_in_pieces(daemon):
    client = with_screen(daemon, "s")
    client.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    for piece in (b"widget_set s", b" w 1 1 {in pie"):
        client.socket.sendall(piece)
        assert daemon.rows()[0] == "s"
    client.ok("ces}")
    assert daemon.rows()[0] == "in pieces"


def test_commands_that_come_with_the_end_of_input_are_run(daemon):
    client = daemon.connect(tcp=True, hello=False)
    client.socket.sendall(b"hello\0noop\rscreen_add s")
    client.socket.shutdown(socket.SHUT_WR)
    assert client.reader.read().decode().split("\n")[:3] == [GREETING, "noop complete", "success"]


def test_a_client_that_never_reads_holds_nobody_up(daemon):
    """Its replies are more than the kernel's buffers and the daemon's queue hold."""
    client = with_screen(daemon, "s")
    client.send(*["widget_add s w x"] * 100_000, "widget_set s w 1 1 done")
    wait_for(lambda: daemon.rows()[0], "done")


def test_a_long_line_is_refused_and_the_client_stays(daemon):
    client = with_screen(daemon, "s")
    longest = "widget_set s w 1 1 ".ljust(8191, "x")
    assert exchange(client, [longest, longest.replace("x", "y") + "y"]) == [["success"], ["huh?"]]
    assert daemon.rows()[0] == "x" * 20


def test_what_crashes_lcdd(daemon):
    client = with_screen(daemon, "s")
    client.ok("widget_add s r scroller", "widget_set s r 1 2 4 2 h -9 abcde")
    for row in ("bcde", "abcd"):
        wait_for(lambda: daemon.rows()[1], row)
    assert exchange(client, ["widget_add s x string -in w"]) == [["huh?"]]

    client.ok("client_set -name C", 'menu_add_item "" m menu M', "menu_add_item m a action A",
              "menu_add_item m b action B", 'menu_del_item "" a')
    press(daemon, "Escape", "Enter", "Enter")
    assert daemon.rows()[1:] == [">B", "", ""]
    assert exchange(client, ["menu_goto b"])[0][-1] == "huh?"

    client.ok("menu_goto _quit_", "screen_set s -timeout 1")
    wait_for(daemon.rows, BLANK)
    assert client.ask("widget_set s w 1 1 gone").startswith("huh? not-found")


def test_a_bad_bar_or_digit_gets_one_line(daemon):
    client = with_screen(daemon, "s")
    client.ok("widget_add s h hbar", "widget_add s v vbar", "widget_add s n num")
    bad = ["h x 1 5", "v 1 x 5", "n x 1", "n 1 x"]
    assert exchange(client, [f"widget_set s {each}" for each in bad]) == [["huh?"]] * 4


def test_edges_and_frames_clip_and_place_everything(daemon):
    client = with_screen(daemon, "s")
    client.ok("widget_set s w 21 1 beyond", "widget_add s f frame",
              "widget_set s f 5 2 10 4 6 3 v 0")
    for name, kind, arguments in [("t", "string", "1 1 clipped-here"), ("i", "icon", "2 3 FF"),
                                  ("r", "scroller", "3 2 6 2 h 1 ab")]:
        client.ok(f"widget_add s {name} {kind} -in f", f"widget_set s {name} {arguments}")
    assert daemon.rows() == ["", "    clippe", "      ab", "     >>"]
    client.ok("widget_del s t")
    assert daemon.rows()[1] == ""


def test_bars_digits_and_icons_get_their_glyphs_together(rig, start_on):
    panel = rig.panel()
    client = with_screen(start_on(panel, tcp=True), "s")
    widgets = [("hbar", "1 2 2"), ("vbar", "1 3 3"), ("icon", "1 4 HEART_FILLED"), ("num", "5 8")]
    alone = {}
    for kind, arguments in widgets:
        client.ok(f"widget_add s x {kind}", f"widget_set s x {arguments}", "sync")
        assert (dots := panel.look().dots)
        alone |= dots
        client.ok("widget_del s x")
    for kind, arguments in widgets:
        client.ok(f"widget_add s {kind} {kind}", f"widget_set s {kind} {arguments}")
    client.ok("sync")
    assert panel.look().dots == alone
