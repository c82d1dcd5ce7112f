"""Faults on the rig, mended by the shipped daemon. The unit tests hold the time limits."""

import pytest

from harness import wait_for

BUSES = {"pcf8574": True, "pcf8574-grounded": False, "pca9554": True, "adafruit-backpack": False,
         "wide-hk": True, "adafruit-plate": True, "gpio4": False, "gpio4-rw": True,
         "gpio8-rw": True}
READABLE = [name for name, can_read in BUSES.items() if can_read]
OFTEN = {"heal_check": "50ms", "heal_refresh": "200ms"}
CHECKS_ONLY = {"heal_check": "50ms", "heal_refresh": "1h"}
DIAMOND = (0, 4, 10, 17, 10, 4, 0, 0)


class Screen:
    """A client's screen with a glyph, still text and a number."""

    def __init__(self, daemon, panel):
        self.daemon, self.panel, self.number = daemon, panel, 0
        self.client = daemon.connect()
        self.client.ok(f"glyph_set diamond {' '.join(map(str, DIAMOND))}", "screen_add s",
                       "widget_add s still string", "widget_add s number string",
                       'widget_set s still 1 1 "Still here :diamond:"')
        self.change()

    def change(self):
        self.number += 1111
        self.client.ok(f"widget_set s number 1 2 {self.number}")

    def sync(self):
        return self.client.ask("sync")

    def on_glass(self):
        glass = self.panel.look()
        lit = glass.backlight or glass.red
        return [glass.text[0][:10], glass.text[0][12:], glass.text[1], glass.dots, glass.cursors,
                bool(lit)]

    def expected(self):
        return ["Still here", "", str(self.number), {(11, 0): DIAMOND}, {}, True]

    def wait_until_right(self):
        wait_for(self.on_glass, self.expected())

    def count(self, name):
        return int(self.daemon.status()[name])


@pytest.fixture
def start_screen(rig, start_on):
    def start(wiring, display):
        panel = rig.panel(wiring, "16x2")
        screen = Screen(start_on(panel, display=display), panel)
        screen.wait_until_right()
        return screen
    return start


def panel_lines(daemon):
    """What the log says of the panel's going and coming."""
    return [word for line in daemon.log().splitlines() for word in ("lost", "back")
            if f" {word}" in line]


def unplug_for_a_while(screen):
    screen.panel.unplug()
    screen.change()
    screen.sync()
    screen.panel.plug()


def refuse_in_mid_burst(screen):
    screen.panel.refuse(7)
    screen.change()
    wait_for(lambda: screen.panel.look().refuse_after < 0)


FAULTS_THAT_READS_SHOW = (
    lambda screen: screen.panel.power_cycle(),
    lambda screen: screen.panel.power_cycle(expander=True),
    refuse_in_mid_burst,
)
FAULTS = (
    *FAULTS_THAT_READS_SHOW,
    lambda screen: screen.panel.stray_strobe(),
    lambda screen: screen.panel.lose_strobe(),
    lambda screen: screen.panel.corrupt_ddram(),
    lambda screen: screen.panel.corrupt_cgram(),
    lambda screen: screen.panel.stray_instruction(0x18),  # shift
    lambda screen: screen.panel.stray_instruction(0x08),  # display off
    lambda screen: screen.panel.stray_instruction(0x0f),  # cursor on
    unplug_for_a_while,
)


@pytest.mark.parametrize("wiring", BUSES)
def test_heals_every_fault(start_screen, wiring):
    screen = start_screen(wiring, OFTEN)
    screen.sync()
    assert screen.count("read_back") == BUSES[wiring]
    for fault in FAULTS:
        fault(screen)
        screen.wait_until_right()
        # A loss of step does not show until something is written.
        screen.change()
        screen.wait_until_right()


@pytest.mark.parametrize("wiring", READABLE)
def test_checks_find_and_count_faults_without_a_refresh(start_screen, wiring):
    screen = start_screen(wiring, CHECKS_ONLY)
    screen.sync()
    assert (screen.count("errors"), screen.count("repairs")) == (0, 0)
    for repairs, fault in enumerate(FAULTS_THAT_READS_SHOW, 1):
        fault(screen)
        wait_for(lambda: screen.count("repairs"), repairs)
        screen.wait_until_right()
        assert screen.count("errors") >= repairs


def test_a_stray_pulse_is_counted_and_not_logged(start_screen):
    screen = start_screen("pcf8574", CHECKS_ONLY)
    screen.sync()
    screen.panel.stray_strobe()
    wait_for(lambda: screen.count("repairs"), 1)
    assert screen.count("errors") == 1
    assert screen.on_glass() == screen.expected()
    assert panel_lines(screen.daemon) == []


@pytest.mark.parametrize("wiring", ["pcf8574", "pcf8574-grounded", "adafruit-plate", "gpio4-rw"])
def test_upkeep_is_invisible(start_screen, wiring):
    screen = start_screen(wiring, OFTEN)
    screen.sync()
    screen.panel.reset_counts()
    wait_for(lambda: screen.panel.look().total("homes") >= 3)
    glass = screen.panel.look()
    assert glass.breaches == []
    assert glass.total("data_writes") >= 2 * 32
    for count in ("clears", "display_offs", "ram_changes", "view_changes"):
        assert glass.total(count) == 0, count
    assert screen.count("errors") == 0


@pytest.mark.parametrize("wiring", ["pcf8574", "gpio4-rw"])
def test_logs_one_line_for_loss_and_one_for_return(start_screen, wiring):
    screen = start_screen(wiring, OFTEN)
    screen.sync()
    screen.panel.unplug()
    wait_for(lambda: screen.daemon.status()["panel"], "lost")
    screen.change()
    assert screen.sync().startswith("success state offline")
    transfers = screen.panel.node.look().transfers
    wait_for(lambda: screen.panel.node.look().transfers > transfers)
    screen.panel.plug()
    screen.wait_until_right()
    wait_for(lambda: panel_lines(screen.daemon), ["lost", "back"])
    assert screen.daemon.status()["panel"] == "ready"


@pytest.mark.parametrize("wiring, absent", [("pcf8574", "node"), ("pcf8574", "panel"),
                                            ("gpio4", "node")])
def test_serves_clients_before_the_panel_arrives(rig, start_on, wiring, absent):
    panel = rig.panel(wiring, "16x2")
    leave, arrive = {"node": (panel.node.remove, panel.node.restore),
                     "panel": (panel.unplug, panel.plug)}[absent]
    leave()
    screen = Screen(start_on(panel), panel)
    wait_for(lambda: screen.daemon.status()["panel"], "lost")
    assert panel.node.path in screen.daemon.status()["reason"]
    arrive()
    screen.wait_until_right()
    wait_for(lambda: panel_lines(screen.daemon), ["lost", "back"])


@pytest.mark.parametrize("wiring", ["pcf8574", "gpio4"])
def test_takes_up_an_adapter_that_was_replaced(start_screen, wiring):
    screen = start_screen(wiring, OFTEN)
    screen.panel.node.remove()
    wait_for(lambda: screen.daemon.status()["panel"], "lost")
    screen.change()
    screen.panel.plug()
    screen.panel.node.restore()
    screen.wait_until_right()


def test_a_hung_bus_delays_no_reply(rig, start_on):
    panel = rig.panel("pcf8574", "16x2")
    panel.node.hang()
    screen = Screen(start_on(panel), panel)
    for hung_calls in (1, 2):
        wait_for(lambda: panel.node.look().hung_calls >= hung_calls)
        for _ in range(20):
            screen.change()
        wait_for(lambda: screen.daemon.rows()[1], str(screen.number))
        assert screen.on_glass() != screen.expected()
        panel.node.release()
        screen.wait_until_right()
        panel.node.hang()
        screen.change()
    panel.node.release()


def test_a_hung_bus_holds_up_neither_a_script_nor_the_exit(rig, start_on):
    panel = rig.panel("pcf8574", "16x2")
    daemon = start_on(panel)
    daemon.lcdctl("show", "Before")
    panel.node.hang()
    result = daemon.lcdctl("show", "During", check=False)
    assert result.returncode == 75 and "slow or stuck" in result.stderr
    daemon.stop()
    assert panel.text() == ["Before", ""]


def test_heal_off_sends_nothing_but_updates(start_screen, rig, start_on):
    screen = start_screen("pcf8574", {"heal": "off", **OFTEN})
    screen.sync()
    screen.panel.corrupt_ddram()
    screen.panel.reset_counts()

    # A second panel, with healing on, tells when several rounds have been due.
    other = rig.i2c_bus(2).panel("pcf8574", "16x2")
    start_on(other, display=OFTEN)
    wait_for(lambda: other.look().total("homes") >= 4)
    assert screen.panel.look().transfers == 0
    assert screen.on_glass() != screen.expected()
    assert screen.count("heal") == 0

    refuse_in_mid_burst(screen)
    screen.wait_until_right()


@pytest.mark.parametrize("heal", ["off", "on"])
def test_scrolls_by_shifting_only_while_no_refresh_would_undo_it(rig, start_on, heal):
    panel = rig.panel("pcf8574", "16x2")
    client = start_on(panel, display={"heal": heal}).connect()
    client.ok("screen_add s", "widget_add s w string")
    text = "abcdefghijklmnopqrstuvwxyz"
    for step in range(5):
        client.ok(f"widget_set s w 1 1 {text[step:step + 16]}", "sync")
        assert panel.text() == [text[step:step + 16], ""]
    assert panel.look().controllers[0].shift == (4 if heal == "off" else 0)
