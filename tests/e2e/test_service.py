"""clcdd under a service manager, which these tests play: sockets, notices, watchdog, journal."""

import os
import re
import select
import signal
import socket
import subprocess
from contextlib import ExitStack

import pytest

from harness import CLCDD, PATIENCE, Client, free_port, wait_for

DISPLAY = "[screens]\nidle = blank\n[display]\nsize = 20x4\n"


class Manager:
    """Holds a daemon's sockets and runtime folder, as systemd does across restarts."""

    def __init__(self, folder, cleanup):
        self.folder, self.cleanup = folder, cleanup
        self.config = folder / "clcdd.conf"
        self.config.write_text(DISPLAY)
        self.log_file = folder / "log"
        self.notices = self.bound(socket.AF_UNIX, socket.SOCK_DGRAM, str(folder / "notify"))
        self.notices.settimeout(PATIENCE)
        self.unread = []
        self.listeners = []

    def bound(self, family, kind, address):
        opened = self.cleanup.enter_context(socket.socket(family, kind))
        opened.bind(address)
        return opened

    def listen(self, tcp=False):
        """Returns the address for a Client."""
        family, address = ((socket.AF_INET, ("127.0.0.1", 0)) if tcp else
                           (socket.AF_UNIX, str(self.folder / "held.sock")))
        self.listeners.append(self.bound(family, socket.SOCK_STREAM, address))
        self.listeners[-1].listen()
        return self.listeners[-1].getsockname()[1] if tcp else address

    def start(self, journal=False, **variables):
        passed = [listener.fileno() for listener in self.listeners]
        # By way of high numbers, since one of them may already have another's place.
        moves = [f"{100 + i}<&{fd}-" for i, fd in enumerate(passed)]
        moves += [f"{3 + i}<&{100 + i}-" for i in range(len(passed))]
        script = f'LISTEN_PID=$$ LISTEN_FDS={len(passed)} exec "$@" {" ".join(moves)}'
        with open(self.log_file, "wb") as log:
            identity = os.fstat(log.fileno())
            env = {**os.environ, "RUNTIME_DIRECTORY": str(self.folder),
                   "NOTIFY_SOCKET": self.notices.getsockname(),
                   "JOURNAL_STREAM": f"{identity.st_dev}:{identity.st_ino if journal else 0}"}
            self.process = subprocess.Popen(
                ["bash", "-c", script if passed else 'exec "$@"', "-", CLCDD, "-c", self.config],
                env={**env, **variables}, pass_fds=passed, stdin=subprocess.DEVNULL, stderr=log)
        self.cleanup.callback(self.process.wait)
        self.cleanup.callback(self.process.kill)

    def expect(self, pattern):
        """Reads notices up to the first that matches."""
        while True:
            if not self.unread:
                self.unread = self.notices.recv(4096).decode().splitlines()
            if re.fullmatch(pattern, self.unread.pop(0)):
                return

    def pending(self):
        """Takes the notices that have come so far."""
        taken, self.unread = self.unread, []
        while select.select([self.notices], [], [], 0)[0]:
            taken += self.notices.recv(4096).decode().splitlines()
        return taken

    def stop(self):
        self.process.terminate()
        self.expect("STOPPING=1")
        assert self.process.wait(PATIENCE) == 0, self.log()

    def connect(self, address, hello=True):
        client = Client(address, hello)
        self.cleanup.callback(client.close)
        return client

    def log(self):
        return self.log_file.read_text()


@pytest.fixture
def manager(folder):
    with ExitStack() as cleanup:
        yield Manager(folder, cleanup)


def test_clients_that_came_before_the_daemon_are_served_on_the_passed_sockets(manager):
    local = manager.connect(manager.listen(), hello=False)
    remote = manager.connect(manager.listen(tcp=True), hello=False)
    unused_port = free_port()
    manager.config.write_text(f"{DISPLAY}[server]\ntcp = 127.0.0.1:{unused_port}\n")
    for client in local, remote:
        client.send("hello", "status")
    manager.start()
    for client, answer in (local, "success"), (remote, "huh? denied"):
        assert client.reply().startswith("connect LCDproc")
        assert client.reply().startswith(answer)
    assert not (manager.folder / "clcd.sock").exists()
    with pytest.raises(ConnectionRefusedError):
        Client(unused_port)
    manager.stop()


def test_the_configs_port_is_opened_beside_a_passed_socket(manager):
    manager.listen()
    port = free_port()
    manager.config.write_text(f"{DISPLAY}[server]\ntcp = 127.0.0.1:{port}\n")
    manager.start()
    manager.expect("READY=1")
    assert manager.connect(port).greeting.startswith("connect LCDproc")
    manager.stop()


def test_a_passed_socket_and_the_kept_screens_outlast_a_reload_and_a_restart(manager):
    address = manager.listen()
    manager.start()
    manager.connect(address).ok("kept_set note Kept")
    manager.process.send_signal(signal.SIGHUP)
    manager.expect("RELOADING=1")
    manager.expect("READY=1")
    manager.connect(address).ok("status")
    manager.stop()
    assert (manager.folder / "screens").exists()
    manager.start()
    client = manager.connect(address)
    client.ok("sync")
    assert "Kept" in client.ask("snapshot")
    manager.stop()


def test_ready_means_that_the_socket_answers_and_a_refused_reload_is_ready_again(manager):
    manager.start()
    manager.expect("READY=1")
    client = manager.connect(manager.folder / "clcd.sock")
    for config in "[display]\nsize = 16x2\n", "[display]\nsize = huge\n":
        manager.config.write_text(config)
        manager.process.send_signal(signal.SIGHUP)
        manager.expect("RELOADING=1")
        manager.expect("READY=1")
        assert " cols 16 " in client.ask("status")
    manager.stop()


def test_the_status_line_says_why_there_is_no_panel(manager):
    manager.config.write_text(f"{DISPLAY}bus = i2c\n[i2c]\ndevice = {manager.folder}/i2c-9\n")
    manager.start()
    manager.expect("STATUS=.*/i2c-9.*")
    manager.config.write_text(DISPLAY)
    manager.process.send_signal(signal.SIGHUP)
    manager.expect("STATUS=.*20x4.*")
    manager.stop()


def test_an_idle_daemon_feeds_the_watchdog(manager):
    manager.start(WATCHDOG_USEC="200000")
    for _ in range(3):
        manager.expect("WATCHDOG=1")
    manager.stop()


def test_the_watchdog_is_not_fed_while_the_display_thread_is_stuck(manager, rig):
    panel = rig.panel()
    manager.config.write_text(panel.config())
    client = manager.connect(manager.listen(), hello=False)
    manager.start(WATCHDOG_USEC="400000", **rig.env)
    manager.expect("STATUS=Driving.*")
    panel.node.hang()
    client.send("hello", "kept_set note Stuck")
    wait_for(lambda: not manager.pending() and panel.node.look().hung_calls)

    # The daemon gives up on a sync after 2 s, in which 20 feeds fall due.
    client.send("sync")
    assert [client.reply() for _ in range(3)][-1].startswith("success state offline")
    assert manager.pending().count("WATCHDOG=1") <= 1
    panel.node.release()
    manager.expect("WATCHDOG=1")
    manager.stop()


@pytest.mark.parametrize("journal", [True, False])
def test_only_the_journal_gets_priorities(manager, journal):
    manager.start(journal)
    manager.expect("READY=1")
    manager.config.write_text("[display]\nsize = huge\n")
    manager.process.send_signal(signal.SIGHUP)
    wait_for(lambda: "clcdd.conf:2:" in manager.log())
    manager.stop()
    lines = manager.log().splitlines()
    assert all(bool(re.match("<[0-7]>", line)) == journal for line in lines)
    if journal:
        assert any(line.startswith(("<5>", "<6>")) for line in lines)
        assert all(line.startswith("<3>") for line in lines if "clcdd.conf:2:" in line)


def test_a_bad_config_has_an_exit_status_of_its_own(manager):
    manager.config.write_text("[display]\nsize = huge\n")
    manager.start(journal=True)
    assert manager.process.wait(PATIENCE) == 78
    assert manager.log().startswith(f"<3>{manager.config}:2:")
