"""clcdd's options, and its exit statuses."""

import re
import subprocess

import pytest

from harness import CLCDD, PATIENCE, SOURCE, Client, clcdd, wait_for

EVERY_KEY = SOURCE / "tests/fuzz/corpus/config/every-key-1.0.conf"


def test_help_and_the_manual_name_the_same_options():
    result = clcdd("--help")
    manual = (SOURCE / "docs/clcdd.md").read_text()
    assert (result.returncode, result.stderr) == (0, "")
    assert set(re.findall("--[a-z-]+", result.stdout)) == set(re.findall("--[a-z][a-z-]+", manual))
    assert clcdd("--sim", "-h", "--probe").stdout == result.stdout


def test_version():
    release = re.search(r"AC_INIT\(\[clcd\], \[(.*?)\]", (SOURCE / "configure.ac").read_text())[1]
    result = clcdd("--version")
    assert (result.returncode, result.stdout) == (0, f"clcdd {release}\n")


@pytest.mark.parametrize("arguments, cause", [
    ("--frob", "unknown option --frob"),
    ("--check -fc x", "unknown option -f"),
    ("--check=yes", "no value is expected in --check=yes"),
    ("--check -c", "a value is missing after -c"),
    ("--import-lcdd", "a value is missing after --import-lcdd"),
    ("--check my.conf", "unexpected argument my.conf"),
    ("--check --sim 20x4 16x2", "unexpected argument 16x2"),
    ("--check --sim --import-lcdd x", "give only one of"),
    ("--check --sim -c x", "drop -c"),
    ("--import-lcdd x --check", "neither --socket nor --check"),
    ("--check --socket " + "x" * 108, "1 to 107 bytes"),
    ("--check --sim 2004", "did you mean 20x4?"),
], ids=lambda text: text[:30])
def test_wrong_usage(arguments, cause):
    result = clcdd(*arguments.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr and result.stderr.count("\n") == 1


def test_a_bad_config_gets_every_fault_and_starts_nothing(folder):
    file = folder / "bad.conf"
    file.write_text("[server]\nsocket = s\n[display]\nsise = 20x4\nbus = i2c\n"
                    "[i2c]\naddress = 27\n")
    for result in clcdd("-c", file, "--check"), clcdd("--config", file):
        assert (result.returncode, result.stdout) == (78, "")
        assert re.fullmatch(f"{file}:4: .*'size'.*\n{file}:7: .*0x27.*\n", result.stderr)
    assert list(folder.iterdir()) == [file]
    result = clcdd("-c", folder / "absent")
    assert result.returncode == 78 and "absent: cannot read it: No such file" in result.stderr


@pytest.mark.parametrize("arguments", [
    ("-c", EVERY_KEY), ("-c", SOURCE / "conf/clcdd.conf", "--socket", "near.sock"),
    ("--sim", "40x4")], ids=["every key", "relative socket", "sim"])
def test_what_check_prints_loads_to_the_same(folder, arguments):
    first = clcdd(*arguments, "--check", cwd=folder)
    assert first.returncode == 0 and "\n[display]\nsize = " in first.stdout
    (folder / "elsewhere").mkdir()
    (folder / "elsewhere/printed.conf").write_text(first.stdout)
    second = clcdd("-c", folder / "elsewhere/printed.conf", "--check")
    assert (second.returncode, second.stdout, second.stderr) == (0, first.stdout, "")


def test_check_touches_no_device(rig, folder, start_daemon):
    panel, chip, pwm = rig.panel(), rig.gpio_chip(), rig.pwm()
    config = panel.config(buttons={"lines": "Up:5"}, backlight={"pwm_chip": "pwmchip0"})

    def touched():
        return [panel.look().transfers > 0, chip.look().transfers > 0,
                (pwm.folder / "pwm0").exists()]
    (folder / "f").write_text(f"[server]\nsocket = run/clcd.sock\n{config}")
    assert clcdd("-c", folder / "f", "--check", env=rig.env).returncode == 0
    assert not any(touched()) and not (folder / "run").exists()
    start_daemon(config, env=rig.env)
    wait_for(touched, [True] * 3)


def test_output_that_cannot_be_written_is_a_failure():
    with open("/dev/full", "w") as full:
        for arguments in ["--version"], ["--sim", "--check"]:
            result = clcdd(*arguments, stdout=full)
            assert result.returncode == 1 and "No space left" in result.stderr


def test_socket_overrules_the_config_and_takes_the_state_along(folder):
    def show():
        try:
            client = Client(folder / "given.sock")
        except (FileNotFoundError, ConnectionError):
            return False
        client.ok("kept_set note Hello")
        client.close()
        return True
    (folder / "f").write_text("[server]\nsocket = configured.sock\n")
    command = ["-c", folder / "f", "--socket", "given.sock"]
    with subprocess.Popen([CLCDD, *command], cwd=folder, stderr=subprocess.DEVNULL) as process:
        try:
            wait_for(show)
            second = clcdd(*command, cwd=folder)
            assert second.returncode == 1 and "given.sock" in second.stderr
        finally:
            process.terminate()
        assert process.wait(PATIENCE) == 0
    assert "Hello" in (folder / "given.screens").read_text()
    assert not list(folder.glob("configured*"))
