"""Clients at their worst, on real sockets: none may hold up or bring down the daemon."""

import os
import resource
import select
import signal
import socket
import struct
import subprocess
import threading
from contextlib import ExitStack
from pathlib import Path

import pytest

from harness import CLCDD, PATIENCE, Client, Daemon, wait_for

QUEUE_BYTES = 1024 * 1024
SCREEN = ("screen_add s", "widget_add s w string")


def run_beside(daemon):
    """A second daemon on the same config, which must fail. Returns what it said."""
    result = subprocess.run([CLCDD, "-c", daemon.config_file], capture_output=True, text=True,
                            timeout=PATIENCE)
    assert result.returncode == 1
    return result.stderr


def test_a_live_socket_is_refused_and_a_stale_one_replaced(daemon):
    assert daemon.socket.stat().st_mode & 0o777 == 0o660
    assert "already listening" in run_beside(daemon)
    assert daemon.status()["cols"] == "20"
    daemon.stop(signal.SIGKILL)
    assert daemon.socket.is_socket()
    daemon.start().stop()
    assert not daemon.socket.exists()


def test_a_file_at_the_sockets_path_is_left_alone(folder):
    daemon = Daemon(folder)
    daemon.socket.write_text("precious")
    assert "not a socket" in run_beside(daemon)
    assert daemon.socket.read_text() == "precious"


@pytest.mark.parametrize("tcp", [False, True])
def test_a_line_may_come_in_pieces_and_the_close_ends_the_last(daemon, tcp):
    client = daemon.connect(tcp)
    client.socket.sendall(b"noop\nscreen_")
    assert client.reply() == "noop complete"
    client.socket.sendall(b"add s\nnoop")
    client.socket.shutdown(socket.SHUT_WR)
    assert [client.reply(), client.reply()] == ["success", "noop complete"]
    with pytest.raises(EOFError):
        client.reply()


def test_commands_that_come_with_the_close_are_run(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    client = Client(daemon.socket, hello=False)
    client.send("hello", *["noop"] * 5000, "sync", "kept_set last Word")
    client.close()
    daemon.process.send_signal(signal.SIGCONT)
    wait_for(lambda: daemon.rows()[0], "Word")


def test_a_client_that_never_reads_goes_on_working_with_a_bounded_queue(daemon):
    client = daemon.connect()
    errors = ["no_such_command_" + "x" * 200] * (4 * QUEUE_BYTES // 240)
    client.send(*SCREEN, *errors, "widget_set s w 1 1 Alive")
    wait_for(lambda: daemon.rows()[0], "Alive")
    client.socket.shutdown(socket.SHUT_WR)
    unread = client.reader.read()
    assert QUEUE_BYTES <= len(unread) < 2 * QUEUE_BYTES
    assert {line[-2:] for line in unread.splitlines() if line.startswith(b"huh?")} == {b"x'"}


def test_a_client_that_reads_late_gets_every_reply(daemon):
    client = daemon.connect()
    count = QUEUE_BYTES // len("noop complete\n") - 10
    client.send(*["noop"] * count, "kept_set done Done")
    wait_for(lambda: daemon.rows()[0], "Done")
    expected = b"noop complete\n" * count + b"success\n"
    assert client.reader.read(len(expected)) == expected


def test_a_client_that_reads_gets_far_more_than_a_queue_holds(daemon):
    client = daemon.connect()
    count = 3000
    sender = threading.Thread(target=client.send, args=["snapshot"] * count)
    sender.start()
    replies = [client.reply() for _ in range(count)]
    sender.join()
    assert len(set(replies)) == 1 and len(replies[0]) * count > 3 * QUEUE_BYTES


def test_a_quiet_client_does_not_wait_for_every_flood_to_have_its_turn(daemon):
    watcher = daemon.connect()
    watcher.ok("key_watch on", "sync")
    floods = [daemon.connect() for _ in range(400)]
    turns = 12
    daemon.process.send_signal(signal.SIGSTOP)
    watcher.send(*["sync"] * turns)  # each ends its turn
    for flood in floods:
        flood.socket.sendall((b"key_press Flood\n" + b"x\n" * 192) * turns)
    daemon.process.send_signal(signal.SIGCONT)
    assert {watcher.reply() for _ in range(turns)} == {"success state shown"}
    assert len(watcher.events) < len(floods) * turns * 3 // 4


def test_a_log_that_nobody_reads_holds_up_nothing(folder):
    daemon = Daemon(folder)
    daemon.log_file = folder / "fifo"
    os.mkfifo(daemon.log_file)
    with ExitStack() as cleanup:
        pipe = os.open(daemon.log_file, os.O_RDWR | os.O_NONBLOCK)
        cleanup.callback(os.close, pipe)
        daemon.log = lambda: os.read(pipe, 1 << 20).decode()
        cleanup.callback(daemon.start().stop)

        def cause_a_warning():
            client = daemon.connect(hello=False)
            client.send("GET / HTTP/1.1")
            assert client.reader.read() == b""

        daemon.log()
        os.write(pipe, b"." * (1 << 20))  # it takes what fits
        cause_a_warning()
        cause_a_warning()
        assert set(daemon.log()) == {"."}
        cause_a_warning()
        assert "2 lines were lost" in daemon.log()


def test_a_web_page_cannot_drive_the_panel_or_flood_the_log(daemon):
    for _ in range(50):
        client = daemon.connect(tcp=True, hello=False)
        client.send("POST / HTTP/1.1\r", "Host: localhost\r", "\r", "hello", *SCREEN)
        assert client.reader.read() == b""
    assert daemon.status()["screens"] == "0"
    assert daemon.log().count("spoke HTTP") == 10


def test_tcp_peers_are_anonymous(daemon):
    client = daemon.connect(tcp=True)
    client.ok(*SCREEN, "widget_set s w 1 1 Remote", "sync")
    for command in "snapshot", "key_press A", "kept_set k text":
        assert client.ask(command).startswith("huh? denied")
    assert daemon.rows()[0] == "Remote"
    assert "loopback" not in daemon.log()


def test_listening_beyond_loopback_is_warned_of(folder):
    daemon = Daemon(folder, tcp=True)
    daemon.config_file.write_text(daemon.config_file.read_text().replace("127.0.0.1", "0.0.0.0"))
    daemon.start().stop()
    assert "warning: listening beyond loopback" in daemon.log()


def test_running_out_of_descriptors_refuses_newcomers_and_harms_nobody(daemon):
    first = daemon.connect()
    resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, (48, 48))
    answers = []
    for _ in range(48):
        client = daemon.connect(hello=False)
        try:
            client.send("hello")
        except BrokenPipeError:
            pass
        answers.append(client.line())
    assert answers[0].startswith("connect")
    assert answers[-1] == "huh? limit: the daemon has run out of file descriptors"
    first.ok("kept_set k Stored")
    while len(daemon.clients) > 1:
        daemon.clients.pop().close()
    wait_for(lambda: " clients 1 " in first.ask("status"))
    assert daemon.rows()[0] == "Stored"


def test_with_no_descriptor_at_all_it_sleeps_between_tries(daemon):
    def sleeps():
        status = Path(f"/proc/{daemon.process.pid}/status").read_text()
        return int(status.split("\nvoluntary_ctxt_switches:")[1].split()[0])

    first = daemon.connect()
    soft, hard = resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE)
    resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, (3, hard))
    waiting = daemon.connect(hello=False)
    wait_for(lambda: "cannot accept" in daemon.log())
    before = sleeps()
    wait_for(lambda: sleeps() >= before + 3)
    assert first.ask("noop") == "noop complete"
    resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, (soft, hard))
    assert waiting.ask("hello").startswith("connect")


class Crowd:
    """Clients that flood, never read, and vanish."""

    def __init__(self, daemon, size, cleanup):
        self.daemon = daemon
        self.members = [self.join(number) for number in range(size)]
        self.floods, self.deaf = self.members[:20], self.members[20:40]
        cleanup.callback(lambda: [member.close() for member in self.members])

    def join(self, number):
        if number % 2:
            member = socket.create_connection(("127.0.0.1", self.daemon.port))
        else:
            member = socket.socket(socket.AF_UNIX)
            member.connect(str(self.daemon.socket))
        member.sendall("\n".join(("hello", *SCREEN, f"widget_set s w 1 1 {number}\n")).encode())
        member.setblocking(False)
        return member

    def stir(self, turn):
        for member in self.floods + self.deaf:
            try:
                member.send(b"widget_set s w 1 1 flood\nbad {line\n" * 100)
            except BlockingIOError:
                pass
        readable = select.poll()
        for member in self.floods:
            readable.register(member, select.POLLIN)
        for descriptor, _ in readable.poll(0):
            os.read(descriptor, 1 << 20)
        for number in range(100 + 10 * turn, 110 + 10 * turn):
            leaver = self.members[number]
            leaver.send(b"widget_set s w 1 1 {half a li")
            leaver.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            leaver.close()
            self.members[number] = self.join(number)


def test_a_well_behaved_client_is_served_among_a_thousand_others(rig, start_on):
    _, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 4096), hard))
    panel = rig.panel("pcf8574", "20x4")
    daemon = start_on(panel, tcp=True)
    client = daemon.connect()
    client.ok(*SCREEN, "screen_set s -priority foreground")
    with ExitStack() as cleanup:
        crowd = Crowd(daemon, 1000, cleanup)
        for turn in range(20):
            crowd.stir(turn)
            assert client.ask(f"widget_set s w 1 1 {{Turn {turn}}}") == "success"
            assert client.ask("noop") == "noop complete"
            if turn % 5 == 4:
                panel.wait_for_text(f"Turn {turn}")
        wait_for(lambda: " clients 1001 " in client.ask("status"))
    wait_for(lambda: " clients 1 screens 1 " in client.ask("status"))
    assert panel.look().breaches == []
