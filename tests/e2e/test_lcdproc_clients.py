"""LCDproc's clients: Debian's, run unchanged, and the habits of others, played back."""

import re
import subprocess
from contextlib import contextmanager

import pytest

from harness import wait_for

BLOCK = "\xff"

# Each screen of lcdproc, and what its rows must match. A glyph counts as #.
TITLE = f"{BLOCK * 2} %s.* {BLOCK * 2}"
CLOCK = r"\d\d[: ]\d\d"
LCDPROC_SCREENS = {
    "CPU": [TITLE % "CPU", r"Usr.*% Nice.*%", r"Sys.*% Idle.*%", "0%.*100%"],
    "SMP-CPU": [f"{TITLE % 'SMP CPU'}|CPU0", r"CPU\d+ ?\[.*\]"],
    "CPUGraph": [TITLE % "CPU:"],
    "Load": [TITLE % r"LOAD \d+\.\d\d", r".*\d$", "", ".*0$"],
    "Memory": [TITLE % " MEM", ".* Totl ", ".* Free ", "E.*F  E.*F"],
    "ProcSize": [TITLE % "TOP MEM", r"\d +[\d.]+\w? \S"],
    "Disk": [TITLE % "DISKS", r".*E.*F|Error Retrieving"],
    "Iface": [TITLE % "Net Load: lo", "DL:.*/s", "UL:.*/s", "Total:.*/s"],
    "Battery": [TITLE % "", "AC: ", "Batt: ", "E.*F"],
    "TimeDate": [TITLE % "", r"Up +\d+ day", r".*\d{4}", f" *{CLOCK}.*% idle"],
    "OldTime": [TITLE % "DATE & TIME", r" *\S", r".*\d{4}", f" *{CLOCK}"],
    "Uptime": [TITLE % "SYSTEM UPTIME", r" *\S", rf" *\d+ days? {CLOCK}", " *Linux"],
    "BigClock": [f"[ #{BLOCK}\xa5]*#"] * 4,
    "MiniClock": ["$", f" +{CLOCK}$", "$", "$"],
    "About": [TITLE % "LCDPROC 0.5.9", ".*brought", r"\w+ \w+"],
}


@contextmanager
def running(*command):
    with subprocess.Popen(command, stdin=subprocess.DEVNULL) as process:
        try:
            yield process
            assert process.poll() is None
        finally:
            process.kill()


def wait_for_rows(panel, patterns):
    def mismatch():
        glass = panel.look()
        rows = ["".join("#" if (col, row) in glass.dots else cell for col, cell in enumerate(text))
                for row, text in enumerate(glass.text)]
        return None if all(map(re.match, patterns, rows)) else rows
    wait_for(mismatch, None)


def presser(daemon):
    client = daemon.connect()
    return lambda *keys: client.ok(*(f"key_press {key}" for key in keys))


def test_each_screen_of_lcdproc_and_its_menu(rig, start_on, folder):
    panel = rig.panel()
    daemon = start_on(panel, tcp=True, screens={"rotate": "off"})
    press = presser(daemon)
    config = folder / "lcdproc.conf"
    config.write_text("[lcdproc]\nReportToSyslog=no\n[Iface]\nInterface0=lo\n"
                      + "".join(f"[{name}]\nActive=yes\n" for name in LCDPROC_SCREENS))
    order = ["CPU", "Iface", "Memory", "Load", "TimeDate", "About", "SMP-CPU", "OldTime",
             "BigClock", "Uptime", "Battery", "CPUGraph", "ProcSize", "Disk", "MiniClock"]
    with running("lcdproc", "-f", "-c", config, "-s", "127.0.0.1", "-p", str(daemon.port)):
        wait_for(lambda: daemon.status()["screens"], str(len(LCDPROC_SCREENS)))
        for name in order:
            wait_for_rows(panel, LCDPROC_SCREENS[name])
            press("Right")

        press("Escape", "Enter")
        wait_for_rows(panel, [TITLE % "", ">CPU +#", " Iface +#", " Memory +##"])
        press("Enter", "Escape", "Escape")
        wait_for_rows(panel, LCDPROC_SCREENS["Iface"])
    assert panel.look().breaches == []


def test_lcdexec_runs_the_command_that_is_chosen(rig, start_on, folder):
    """The command lingers, so that lcdexec has noted it before it ends."""
    panel = rig.panel()
    daemon = start_on(panel, tcp=True)
    press, result, config = presser(daemon), folder / "result", folder / "lcdexec.conf"
    kinds = ["Slider", "Ring", "Numeric", "Alpha", "Checkbox", "IP"]
    config.write_text(
        "[lcdexec]\nShell=/bin/sh\nDisplayName=Jobs\n[MainMenu]\nEntry=Form\nEntry=More\n"
        "[More]\nDisplayName=More\nEntry=Save\n"
        f'[Save]\nDisplayName="Save it"\nExec="echo saved >{result}; sleep 1"\nFeedback=yes\n'
        "[Form]\nDisplayName=Form\nExec=true\n" + "".join(f"Parameter={kind}\n" for kind in kinds)
        + "".join(f"[{kind}]\nDisplayName={kind}\nType={kind}\n" for kind in kinds)
        + "[Ring]\nString=Eins\nString=Zwei\n[IP]\nValue=10.0.0.1\n")
    with running("lcdexec", "-f", "-c", config, "-a", "127.0.0.1", "-p", str(daemon.port)):
        wait_for(lambda: press("Escape") or daemon.rows()[1].startswith(">Jobs"))
        press("Enter")
        wait_for_rows(panel, [TITLE % "Jobs", ">Form", " More"])
        press("Enter", "Enter", "Up", "Enter", "Down", "Enter", "Down", "Enter", "Up", "Enter")
        wait_for_rows(panel, [TITLE % "Form", " Slider +1 ?$", " Ring +Zwei", ">Numeric +1#"])
        press("Down", "Enter", "Up", "Enter", "Down", "Enter", "Down", "Enter", "Up", "Enter")
        wait_for_rows(panel, [" Numeric", " Alpha +A", " Checkbox +#", r">IP +110\.0\.0\.1"])
        press("Escape", "Down", "Enter")
        wait_for_rows(panel, [TITLE % "More", ">Save it"])
        press("Enter")
        wait_for_rows(panel, [TITLE % "Save it", r"\[\d+\] finished", "successfully"])
    assert result.read_text() == "saved\n"


def test_lcdvc_shows_a_console_with_its_cursor(rig, start_on, folder):
    """Plain files stand in for the console's devices."""
    panel = rig.panel()
    daemon = start_on(panel, tcp=True)
    rows = ['$ echo "hi"', "hi", "$", ""]
    (folder / "vcs").write_text("".join(row.ljust(20) for row in rows))
    (folder / "vcsa").write_bytes(bytes([4, 20, 2, 2]))
    config = folder / "lcdvc.conf"
    config.write_text(f"[lcdvc]\nvcsDevice={folder}/vcs\nvcsaDevice={folder}/vcsa\n")
    with running("lcdvc", "-f", "-c", config, "-a", "127.0.0.1", "-p", str(daemon.port)):
        panel.wait_for_text(*rows)
        wait_for(lambda: list(panel.look().cursors), [(2, 2)])


def test_perls_io_lcdproc(daemon):
    script = """
        use IO::LCDproc;
        my $client = IO::LCDproc::Client->new(name => "a b", host => "127.0.0.1", port => shift);
        my $screen = IO::LCDproc::Screen->new(name => "screen", heartbeat => "off");
        my $title = IO::LCDproc::Widget->new(name => "title", type => "title");
        my $row = IO::LCDproc::Widget->new(name => "row", align => "center", xPos => 1, yPos => 2);
        $client->add($screen);
        $screen->add($title, $row);
        $client->connect();
        $client->initialize();
        $title->set(data => "From Perl");
        $row->set(data => "the middle");
        sleep;"""
    with running("perl", "-e", script, str(daemon.port)):
        wait_for(daemon.rows, ["██ From Perl ███████", "     the middle", "", ""])


def test_the_greeting_suits_every_parser(daemon):
    client = daemon.connect(tcp=True, hello=False)
    client.send("hello")
    chunk = client.socket.recv(4096).decode()
    words = chunk.split()
    assert chunk.startswith("connect LCDproc 0.5") and len(words) == 14
    assert words[4:14:3] == ["0.3", "20", "cellwid", "8"] and words[9:12:2] == ["4", "5"]
    assert re.fullmatch(r"connect LCDproc \S+ protocol [0-9.]+ lcd wid \d+ hgt \d+ "
                        r"cellwid \d+ cellhgt \d+\n", chunk)


# For each client: what it sends in one go, each line of which must get one line, and the result.
HABITS = {
    "kodi": (
        ["screen_add xbmc", "screen_set xbmc -priority hidden", "screen_set xbmc -heartbeat off",
         "widget_add xbmc line1 scroller", "widget_add xbmc bar hbar", "widget_add xbmc icon icon",
         "widget_add xbmc digit num", "widget_set xbmc bar 0 0 0", "widget_set xbmc digit 0 0",
         "widget_set xbmc icon 0 0 BLOCK_FILLED",
         r'widget_set xbmc line1 1 1 20 1 m 1 "It\'s\ \"on\"\:\ 1\/2\ \(a\)"',
         "screen_set xbmc -priority info"],
        ["It's \"on\": 1/2 (a)"]),
    "pfsense": (
        ["client_set name pfSense", "screen_add scr_time", "screen_set scr_time heartbeat off",
         "screen_set scr_time name scr_time", "screen_set scr_time duration 40",
         "widget_add scr_time title_wdgt string", "widget_add scr_time text_wdgt scroller",
         'widget_set scr_time title_wdgt 1 1 "+ System Time"', "output 3",
         'widget_set scr_time text_wdgt 1 2 20 2 h 4 "1/2/2026 10:00"'],
        ["+ System Time", "1/2/2026 10:00"]),
    "npm": (
        ["client_set name {node}", "screen_add a", "screen_add b", "screen_set b priority 2",
         "widget_add b w string", "widget_set b w 1 1 {in front}"],
        ["in front"]),
    "mythtv": (
        ["client_set name Myth", "client_add_key A B C D E F", "screen_add Time",
         "screen_set Time priority hidden", "screen_add Music", "screen_set Music priority hidden",
         "widget_add Time w string", 'widget_set Time w 1 1 "Time"', "widget_add Music w string",
         "widget_add Music bar hbar", "widget_set Music bar 1 2 15",
         b'widget_set Music w 1 1 "Bj\xf6rk"', "screen_set Time priority foreground",
         "screen_set Time priority hidden", "screen_set Music priority foreground"],
        ["Björk", "███"]),
    "vdr": (
        ["screen_add VDR", "screen_set VDR -priority 64", "screen_set VDR -heartbeat slash",
         "widget_add VDR line1 string", "hello", 'widget_set VDR line1 1 1 "ARD"', "backlight on",
         "output 0", "client_add_key A", "hello", "screen_set VDR -heartbeat heart"],
        ["ARD"]),
}


@pytest.mark.parametrize("name", HABITS)
def test_a_client_that_sends_all_at_once_and_counts_replies(daemon, name):
    lines, rows = HABITS[name]
    client = daemon.connect(tcp=True, hello=False)
    client.send("hello", *lines, "", "info", "noop")
    wait_for(daemon.rows, (rows + [""] * 3)[:4])
    greeting, *replies, info = iter(client.reply, "noop complete")
    assert replies == [greeting if line == "hello" else "success" for line in lines]
    assert info.isascii() and not info.startswith("huh?")


def test_pfsense_asks_before_it_reboots(daemon):
    client = daemon.connect(tcp=True)
    client.ok("client_set name pfSense", 'menu_add_item "" ask menu "Reboot"',
              'menu_add_item ask no action "No" -next _close_',
              'menu_add_item ask yes action "Yes" -next _quit_')
    presser(daemon)("Escape", "Enter", "Enter", "Enter", "Enter", "Down", "Enter")
    client.ask("noop")
    assert [event for event in client.events if "select" in event] == [
        "menuevent select no", "menuevent select yes"]
    assert daemon.rows() == [""] * 4


def test_pythons_lcdproc_puts_the_mode_after_the_key(daemon):
    client = daemon.connect(tcp=True)
    client.ok("screen_add s", "client_add_key Up -shared", "client_add_key Down -shared")
    presser(daemon)("Up", "Down")
    assert client.ask("noop") == "noop complete"
    assert client.events == ["listen s", "key Up", "key Down"]
