"""libclcd against the real daemon: the scenarios in tests/library, and the examples."""

import os
import re
import signal
import subprocess
from contextlib import contextmanager

import pytest

from harness import BUILD, PATIENCE, SOURCE, wait_for
from lcdd import Lcdd

SCENARIOS = [name for file in sorted((SOURCE / "tests/library").glob("*.c"))
             for name in re.findall(r"\nSCENARIO\((?!lcdd_)(\w+)\)", file.read_text())]


def shrink(daemon):
    daemon.configure("[display]\nsize = 16x2\n")
    daemon.process.send_signal(signal.SIGHUP)


@contextmanager
def running(address, program, *arguments, **env):
    with subprocess.Popen([BUILD / program, *arguments], text=True, errors="replace", bufsize=1,
                          env={**os.environ, "CLCD_SOCKET": str(address), **env},
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT) as process:
        try:
            yield process
        finally:
            process.kill()


def play(scenario, address, orders, **env):
    output = ""
    with running(address, "tests/library/scenarios", SCENARIO=scenario, **env) as program:
        for line in program.stdout:
            output += line
            if line.startswith("order: "):
                orders[line.split()[1]]()
                program.stdin.write("\n")
        assert program.wait(PATIENCE) == 0, output


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_scenario(daemon, scenario):
    orders = {"kill": lambda: daemon.stop(signal.SIGKILL), "start": daemon.start,
              "shrink": lambda: shrink(daemon)}
    play(scenario, daemon.socket, orders, TCP_ADDRESS=f"127.0.0.1:{daemon.port}")


def test_it_works_with_lcdd(rig):
    panel = rig.panel("pcf8574", "16x2", speed=38)
    lcdd = Lcdd(panel)
    try:
        play("lcdd_shows_what_it_has_commands_for", f"127.0.0.1:{lcdd.start().port}",
             {"look": lambda: panel.wait_for_text('"LCDd"', "")})
    finally:
        lcdd.stop()


def test_hello_leaves_its_text(daemon):
    with running(daemon.socket, "examples/hello") as hello:
        assert hello.wait(PATIENCE) == 0
    assert daemon.rows() == ["Hello", "from libclcd", "", ""]


def test_countdown_returns_after_a_kill_without_an_event_loop(daemon):
    with running(daemon.socket, "examples/countdown", "600"):
        wait_for(lambda: daemon.rows()[0].endswith(" left"))
        daemon.stop(signal.SIGKILL)
        daemon.start()
        wait_for(lambda: daemon.rows()[0].endswith(" left"))
        assert daemon.query("snapshot")["dots"].startswith("1f110a040a1f1f00")
    wait_for(daemon.rows, [""] * 4)


def test_thermostat_returns_after_a_kill_from_its_own_loop(daemon):
    with running(daemon.socket, "examples/thermostat") as thermostat:
        thermostat.stdin.write("18.5\n")
        for target in (20, 21):
            wait_for(daemon.rows, ["Room   18.5°C", f"Target {target}°C", "", ""])
            daemon.connect().ok(*(f"key_press {key}" for key in ("Escape", "Enter", "Enter", "Up")))
            assert thermostat.stdout.readline() == f"{target + 1}\n"
            daemon.stop(signal.SIGKILL)
            daemon.start()
        thermostat.stdin.close()
        assert thermostat.wait(PATIENCE) == 0
