"""The rig itself: with a driver that we did not write, and with mistakes that it must catch."""

import errno
import os
import subprocess
import sys
from contextlib import ExitStack

import pytest

from harness import PATIENCE, wait_for
from lcdd import Lcdd

PRELUDE = """
import fcntl, glob, os, time
fd = os.open("/dev/i2c-1", os.O_RDWR)
fcntl.ioctl(fd, 0x0703, 0x27)
def nibbles(rs, *values):
    return bytes(value << 4 | e | rs for value in values for e in (0, 4, 0))
def start():
    os.write(fd, b"\\xfb")
    for values in (3,), (3,), (3,), (2,), (2, 8), (0, 12), (0, 1):
        os.write(fd, nibbles(0, *values))
        time.sleep(0.005)
"""


def run_on(rig, program):
    """What a Python program that has the backpack open prints, or else its last complaint."""
    result = subprocess.run([sys.executable, "-IS", "-c", PRELUDE + program], timeout=PATIENCE,
                            env={**os.environ, **rig.env}, capture_output=True, text=True)
    return (result.stdout + result.stderr).strip().split("\n")[-1]


@pytest.mark.parametrize("wiring, size", [
    ("pcf8574", "20x4"), ("lcdxio", "16x2"), ("pca9554", "12x2")])
def test_lcdd_shows_its_text(rig, wiring, size):
    panel = rig.panel(wiring, size, speed=38)
    rows = [f"Row {row} by LCDd"[:panel.cols] for row in range(panel.rows)]
    with ExitStack() as cleanup:
        lcdd = Lcdd(panel)
        cleanup.callback(lcdd.stop)
        client = lcdd.start().connect()
        client.ok("screen_add s")
        for row, text in enumerate(rows, 1):
            client.ok(f"widget_add s {row} string", f"widget_set s {row} 1 {row} {{{text}}}")
        panel.wait_for_text(*rows)
        wait_for(lambda: panel.look().backlight)

        # LCDd rounds the length down on some widths.
        client.ok("widget_add s bar hbar", "widget_set s bar 1 1 2")
        wait_for(lambda: panel.look().dots.get((0, 0), ())[:7] in ((0b11000,) * 7, (0b10000,) * 7))


@pytest.mark.parametrize("clock, text", [(100000, "AB"), (400000, "A")])
def test_a_burst_takes_its_time_on_the_wire(rig, clock, text):
    panel = rig.panel(bus={"clock": clock})
    assert run_on(rig, "start()") == ""
    panel.reset_counts()
    assert run_on(rig, "os.write(fd, nibbles(1, 4, 1, 4, 2))") == ""
    glass = panel.look()
    assert (glass.text[0], glass.clocks, glass.transfers) == (text, 13 * 9 + 2, 1)
    assert ["while busy" in breach for breach in glass.breaches] == [True] * (text == "A")


@pytest.mark.parametrize("spoil, error", [
    (lambda panel: panel.node.remove(), errno.ENOENT),
    (lambda panel: panel.node.forbid(), errno.EACCES),
    (lambda panel: panel.give_to_kernel(), errno.EBUSY),
    (lambda panel: panel.unplug(), errno.EREMOTEIO),
    (lambda panel: panel.refuse(after=1), errno.EREMOTEIO),
    (lambda panel: panel.node.set(longest_message=1), errno.EOPNOTSUPP),
])
def test_failures_reach_the_program(rig, spoil, error):
    spoil(rig.panel())
    assert f"[Errno {error}]" in run_on(rig, "os.write(fd, b'12')")


def test_a_program_sees_only_the_rigs_devices(rig):
    rig.panel()
    rig.gpio_chip(4)
    assert run_on(rig, "print(*sorted(glob.glob('/dev/*')))") == "/dev/gpiochip4 /dev/i2c-1"
