"""Menus, walked with injected keys."""

import random

import pytest

from harness import wait_for

KEYS = {"M": "Escape", "E": "Enter", "U": "Up", "D": "Down", "L": "Left", "R": "Right"}
SMALL = "[display]\nsize = 16x2\n[screens]\nidle = blank\nscroll_step = off\n"
THREE_KEYS = "[menu]\ndown_key = none\nleft_key = none\nright_key = none\n"
ROOT = "_client_menu_"


class Walker:
    """A client with a menu, and someone at the keys."""

    def __init__(self, daemon, *items, name="Demo"):
        self.daemon = daemon
        self.client = daemon.connect()
        self.client.ok(f"client_set -name {name}", *(f"menu_add_item {item}" for item in items))

    def run(self, *commands):
        """Returns the menu's events that the commands caused."""
        self.client.ok(*commands)
        events, self.client.events = self.client.events, []
        return [event.removeprefix("menuevent ") for event in events]

    def press(self, keys):
        return self.run(*(f"key_press {KEYS[key]}" for key in keys))

    def updates(self, keys):
        return [event for event in self.press(keys) if not event.startswith(("enter", "leave"))]

    def replies(self, command):
        """The first word of each line of the reply."""
        self.client.send(command, "noop")
        return [line.split()[0] for line in iter(self.client.reply, "noop complete")]

    def rows(self):
        return self.daemon.rows()


def test_a_list_scrolls_and_shows_every_type(daemon):
    menu = Walker(daemon, '"" m menu Größe', '"" a action Go', '"" h action -is_hidden true',
                  '"" c checkbox Box -value on', r'"" r ring Ring -value 4 -strings "x\tя\tz"',
                  '"" s slider Volume', '"" n numeric Count -value 7',
                  '"" p alpha Secret -value AB -password_char *', '"" i ip Address')
    assert menu.press("M") == []
    assert menu.rows() == ["██ Menu ████████████", ">Demo              →", "", ""]
    assert menu.press("E") == [f"enter {ROOT}"]
    assert menu.rows() == ["██ Demo ████████████", ">Größe            →",
                           " Go", " Box              ☑↓"]
    menu.press("DDDD")
    assert menu.rows() == [" Go                ↑", " Box              ☑",
                           " Ring             я", ">Volume          25↓"]
    menu.press("DD")
    assert menu.rows()[1:] == [" Volume          25", " Count            7", ">Secret    ********↓"]
    menu.press("DD")
    assert menu.rows()[1] == ">Größe            →"
    assert menu.press("MM") == [f"leave {ROOT}"]
    assert menu.rows() == [""] * 4


def test_actions_checkboxes_and_rings(daemon):
    menu = Walker(daemon, '"" c checkbox C -allow_gray true', r'"" r ring R -strings "x\ty\tz"',
                  '"" m menu M', "m stay action", "m up action -menu_result close",
                  "m out action -menu_result quit")
    assert menu.run('menu_goto ""') == [f"enter {ROOT}"]
    assert menu.press("EERL") == [f"update c {value}" for value in ("on", "gray", "off", "gray")]
    assert menu.press("DLRE") == ["update r 2", "update r 0", "update r 1"]
    assert menu.press("DRERDE") == [f"leave {ROOT}", "enter m", "select stay", "select up",
                                    "leave m", f"enter {ROOT}"]
    assert menu.updates("EU") == []
    assert menu.press("E") == ["select out", "leave m"]
    assert menu.rows() == [""] * 4


def test_editors_with_six_keys(start_daemon):
    menu = Walker(start_daemon(SMALL),
                  '"" s slider Vol -maxvalue 5 -stepsize 2 -value 2 -mintext lo -maxtext hi',
                  '"" n numeric Num -minvalue -5 -maxvalue 120 -value 5',
                  '"" a alpha Name -value Äb -minlength 2 -maxlength 3 -allowed_extra 0é',
                  '"" i ip Addr -value 10.0.0.001', '"" j ip V6 -v6 true -value fe80::1')
    menu.run("menu_goto s")
    assert menu.press("LURR") == ["minus s 0", "plus s 2", "plus s 4", "plus s 5"]
    assert menu.rows() == ["Vol            5", "lo████████████hi"]
    assert menu.press("E") == ["leave s", f"enter {ROOT}"]

    assert menu.updates("DEURUE") == []
    assert menu.rows() == ["Use -5 to 120", "-6"]
    assert menu.updates("URRUUE") == ["update n 61"]

    assert menu.updates("DERUDE") == []
    assert menu.rows() == ["Too short", "Ä"]
    assert menu.updates("UURRUDDE") == ["update a ÄBé"]
    assert menu.rows()[1] == ">Name       ÄBé↓"
    assert menu.updates("ERUM") == []
    assert menu.rows() == ["Name", "ÄBé"]
    assert menu.press("UM") == ["leave a", f"enter {ROOT}"]

    assert menu.updates("DEDRDD") == []
    assert menu.rows() == ["Addr", "235.000.000.001"]
    assert menu.updates("UUURRRRUE") == ["update i 0.1.0.1"]
    assert menu.updates("DE" + "R" * 40 + "DD") == []
    assert menu.rows() == ["V6", ":0000:0000:ffff"]
    assert menu.updates("E") == ["update j fe80::ffff"]


def test_editors_with_three_keys(start_daemon):
    menu = Walker(start_daemon(SMALL + THREE_KEYS), '"" s slider -maxvalue 2 -value 1',
                  '"" n numeric -value 5', '"" a alpha -maxlength 2', '"" i ip')
    assert menu.updates("MEEUUE") == ["plus s 2", "plus s 0"]
    assert menu.updates("UUUEUEUEE") == ["update n 60"]
    assert menu.updates("UUUEUEUUE") == ["update a AB"]
    assert menu.updates("UUUE" + "E" * 11 + "UE") == ["update i 192.168.1.246"]


@pytest.mark.parametrize("keys, has_right", [
    ({"buttons": {"lines": "Up:5 Down:6 Enter:13 Escape:19"}}, False),
    ({"buttons": {"lines": "Up:5 Right:6 Enter:13 Escape:19"}}, True),
    ({"evdev": {"device": "/dev/input/event0", "keys": "Up:103 Enter:28 Escape:1"}}, False),
    ({"buttons": {"lines": "Escape:19"}, "evdev": {"device": "/dev/input/event0"}}, True)])
def test_enter_stands_in_for_a_right_key_that_gpio_or_evdev_lacks(rig, start_on, keys, has_right):
    rig.keyboard()
    menu = Walker(start_on(rig.panel("gpio4"), **keys), '"" n numeric -value 15')
    menu.run("menu_goto n")
    assert menu.updates("E") == ["update n 15"] * has_right


def test_enter_stands_in_for_a_right_key_that_a_client_has_taken(daemon):
    menu = Walker(daemon, '"" n numeric -value 15')
    menu.run("client_add_key -exclusively Right", "menu_goto n")
    assert menu.updates("REUEE") == ["key Right", "update n 16"]


def test_a_refused_value_is_mended_where_it_is_wrong(start_daemon):
    menu = Walker(start_daemon(SMALL + THREE_KEYS), '"" n numeric -minvalue -9 -value -9',
                  '"" a alpha -minlength 2 -value A')
    menu.run("menu_goto n")
    assert menu.updates("EUE") == []
    assert menu.rows() == ["Use -9 to 100", "-"]
    assert menu.updates("UUEE") == ["update n -1"]
    menu.run("menu_goto a")
    assert menu.updates("EEUEE") == ["update a AA"]


def test_a_password_shows_only_the_character_being_chosen(start_daemon):
    menu = Walker(start_daemon(SMALL), '"" p alpha PIN -value 123 -password_char *')
    menu.run("menu_goto p")
    menu.press("R")
    assert menu.rows() == ["PIN", "***"]
    menu.press("U")
    assert menu.rows() == ["PIN", "*3*"]
    menu.run('menu_set_item "" p -text Code -value 123')
    assert menu.rows() == ["Code", "*3*"]
    menu.run('menu_set_item "" p -value 12345')
    assert menu.rows() == ["Code", "*****"]


def test_a_latin1_client_gets_latin1(daemon):
    menu = Walker(daemon)
    menu.client.ok(b'menu_add_item "" a alpha -value caf\xe9', "menu_goto a")
    assert menu.rows()[2] == "café"
    menu.client.send("key_press Enter")
    assert menu.client.reader.readline() == b"menuevent update a caf\xe9\n"


def test_links_lead_through_a_wizard(daemon):
    menu = Walker(daemon, '"" n numeric -next _quit_ -prev _none_', '"" m menu',
                  '"" s slider -next n -prev m', "m c checkbox -next s -prev n")
    assert menu.run("menu_goto c") == ["enter m"]
    assert menu.press("EM") == ["update c on", "leave m", "enter s", "leave s", "enter m"]
    assert menu.press("MME") == ["leave m", "enter n", "update n 0", "leave n"]
    menu.run("menu_goto s", 'menu_del_item "" n')
    assert menu.press("E") == ["leave s", f"enter {ROOT}"]
    menu.run("menu_goto s _quit_")
    assert menu.press("M") == ["leave s"]


def test_a_menu_can_replace_the_main_one(daemon):
    menu = Walker(daemon, '"" m menu', '"" a action')
    menu.run("menu_set_main m")
    assert menu.press("MM") == ["enter m", "leave m"]
    assert menu.rows() == [""] * 4
    for undo in ("menu_set_main _main_", 'menu_del_item "" m'):
        menu.run("menu_set_main m", undo)
        assert menu.press("M") == []
        assert "Menu" in menu.rows()[0]
        menu.press("M")


@pytest.mark.parametrize("permissive", [False, True])
def test_other_clients_items_need_permissive_goto(start_daemon, permissive):
    daemon = start_daemon(f"{SMALL}[menu]\npermissive_goto = {permissive}\n")
    owner, other = Walker(daemon, '"" theirs menu'), Walker(daemon, '"" own action')
    assert other.replies("menu_goto theirs") == ["success" if permissive else "huh?"]
    assert other.replies('menu_set_item "" theirs -text x') == ["huh?"]
    owner.run("menu_goto theirs")
    other.run("menu_goto _quit_")
    assert (owner.rows() == ["", ""]) == permissive


def test_an_open_page_may_vanish(daemon):
    other = Walker(daemon, '"" a action', name="Other")
    other.run("screen_add s", "widget_add s w string", "widget_set s w 1 1 behind")
    menu = Walker(daemon, '"" m menu', "m a alpha", '"" b action B', '"" c action C')
    menu.run("menu_goto a")
    assert menu.run("menu_del_item b m") == ["leave a", f"enter {ROOT}"]
    menu.run('menu_set_item "" b -is_hidden true', "client_set -name New")
    assert menu.rows() == ["██ New █████████████", ">C", "", ""]
    menu.client.close()
    wait_for(daemon.rows, ["behind", "", "", ""])
    other.press("M")
    assert other.rows()[1:] == [">Other             →", "", ""]
    other.run('menu_del_item "" a')
    other.press("M")
    assert other.rows()[0] == "behind"


def test_replies_are_counted_as_by_lcdd(daemon):
    menu = Walker(daemon, '"" m menu', '"" a action', '"" s slider', '"" p alpha')
    for command, errors, succeeds in [
            ('menu_add_item "" b action B C', 1, True),
            ('menu_add_item "" c action -bogus v -text', 3, True),
            ('menu_add_item "" d nonsense', 1, False),
            (f'menu_add_item "" {ROOT} menu', 1, False),
            ("menu_add_item a e action", 1, False),
            ("menu_add_item nope e action", 1, False),
            ("menu_set_item nope a -text x", 1, False),
            ('menu_set_item "" m -value 1', 2, True),
            ('menu_set_item "" m -next _quit_', 1, True),
            ('menu_set_item "" s -value 1.5 -stepsize ""', 2, True),
            ('menu_set_item "" s -value 99999999999999999999', 0, True),
            ('menu_set_item "" p -maxlength -1 -minlength 2000', 1, True),
            ("menu_goto m nope", 1, True),
            ("menu_goto a", 1, False),
            ("menu_set_main nope", 1, False)]:
        assert menu.replies(command) == ["huh?"] * errors + ["success"] * succeeds, command


def test_extreme_numbers(daemon):
    bounds = "-minvalue -99999999999 -maxvalue 0x7fffffff -value -2147483648"
    menu = Walker(daemon, f'"" s slider {bounds} -stepsize -2147483648', f'"" n numeric {bounds}',
                  r'"" r ring -strings "a\tb\tc" -value -2147483648')
    assert menu.updates("MEEUDDDE") == ["plus s -2147483648", "minus s 0",
                                        "minus s 2147483647", "minus s 2147483647"]
    assert menu.updates("DEEEUE") == ["update n -2147483648"]
    assert menu.updates("MDE") == ["update r 2"]


def test_limits_are_named_and_change_nothing(daemon):
    menu = Walker(daemon, '"" 0 menu', *(f"{n} {n + 1} menu" for n in range(15)))
    assert "nested at most 16" in menu.client.ask("menu_add_item 15 deep action")

    def fill(label):
        menu.client.send(*(f'menu_add_item 0 i{n} action "{label}"' for n in range(1020)))
        replies = [menu.client.reply() for _ in range(1020)]
        return replies.count("success"), replies[-1]

    count, refusal = fill("x")
    assert count == 1024 - 16 and "1024 menu items" in refusal
    counts = set()
    for _ in range(2):
        menu.run('menu_del_item "" 0', 'menu_add_item "" 0 menu')
        count, refusal = fill("x" * 8000)
        counts.add(count)
        assert "bytes of memory" in refusal
    assert len(counts) == 1, "deleting did not give all of the memory back"
    assert menu.replies(f'menu_set_item "" 0 -text {"y" * 8100} -is_hidden true')[-1] == "huh?"
    menu.press("ME")
    assert menu.rows()[1] == ">                  →"


@pytest.mark.parametrize("size", ["1x1", "8x2", "16x1", "40x4"])
def test_random_use_keeps_enter_and_leave_paired(start_daemon, size):
    menu = Walker(start_daemon(f"[display]\nsize = {size}\n"))
    pick = random.Random(size).choice
    ids = ['""', *"abcdef"]
    types = "menu menu action checkbox ring slider numeric alpha ip".split()
    options = ["-is_hidden true", "-is_hidden false", "-next a", "-prev b", "-next _close_",
               "-value 7", "-value ::1", "-v6 true", "-maxlength 0", "-maxvalue -3",
               "-minvalue 9", r"-strings a\tb", "-text " + "日本é" * 20, "-allow_caps false"]
    makers = [lambda: f"menu_add_item {pick(ids)} {pick(ids[1:])} {pick(types)}",
              lambda: f'menu_add_item "" {pick(ids[1:])} {pick(types)} {pick(options)}',
              lambda: f'menu_set_item "" {pick(ids)} {pick(options)}',
              lambda: f'menu_del_item "" {pick([*ids, ROOT])}',
              lambda: f"{pick(['menu_goto', 'menu_goto', 'menu_set_main'])} {pick(ids)}",
              *[lambda: f"key_press {pick(list(KEYS.values()))}"] * 6]
    menu.replies("\n".join(pick(makers)() for _ in range(3000)))
    moves = [event.split()[1:] for event in menu.client.events
             if event.startswith(("menuevent enter", "menuevent leave"))]
    assert len(moves) > 100
    for entered, left in zip(moves[::2], moves[1::2]):
        assert (entered[0], left) == ("enter", ["leave", entered[1]])
