"""What the guest's kernel saw on its GPIO lines and I2C buses, replayed into the model.

This reads the binary trace, because the text one cuts an I2C message off at 64 bytes.
"""

import re
import struct
import subprocess

from harness import BUILD

REPLAY = BUILD / "tests/vm/replay"
TRACING = "/sys/kernel/tracing"
BOARD = "/sys/module/test_board/parameters"
PAGE_SIZE = 4096
PAGE_HEADER = struct.Struct("<QI4x")
COMMIT_FLAGS = 3 << 30
LONG_EVENT, PADDING, TIME_EXTEND, TIME_STAMP = 0, 29, 30, 31
SMBUS_QUICK, SMBUS_I2C_BLOCK = 0, 8
EVENTS = {
    "gpio": ["gpio_value"],
    "i2c": ["i2c_write", "i2c_read", "i2c_result"],
    "smbus": ["smbus_write", "smbus_read", "smbus_result"],
}


def records(page):
    """The times and bodies in a page of the ring buffer: see linux/ring_buffer.h."""
    now, size = PAGE_HEADER.unpack_from(page)
    assert not size & COMMIT_FLAGS, "the kernel dropped events"
    at = PAGE_HEADER.size
    while at < PAGE_HEADER.size + size:
        header, extra = struct.unpack_from("<II", page + bytes(4), at)
        kind, delta = header & 31, header >> 5
        if kind == TIME_STAMP:
            now, length = extra << 27 | delta, 4
        elif kind == TIME_EXTEND:
            now, length = now + (extra << 27 | delta), 4
        elif kind == PADDING:
            length = extra if delta else PAGE_SIZE
        else:
            now, length = now + delta, extra if kind == LONG_EVENT else kind * 4
            yield now, page[at + (8 if kind == LONG_EVENT else 4):at + 4 + length]
        at += 4 + length


class EventType:
    def __init__(self, description):
        self.name = re.search(r"name: (\w+)", description)[1]
        self.id = int(re.search(r"ID: (\d+)", description)[1])
        self.fields = re.findall(
            r"field:(.*) (\w+)(\[.*\])?;\s+offset:(\d+);\s+size:(\d+);\s+signed:(\d)", description)

    def decode(self, body):
        event = {}
        for kind, name, is_array, offset, size, signed in self.fields:
            raw = body[int(offset):][:int(size)]
            if kind.startswith("__data_loc"):
                start, length = struct.unpack("<HH", raw)
                event[name] = body[start:start + length]
            else:
                event[name] = raw if is_array else int.from_bytes(raw, "little",
                                                                  signed=signed == "1")
        return event


def message(name, event):
    """A transfer's step for replay: a letter and its numbers."""
    if name == "i2c_write":
        return ["w", *event["buf"]]
    if name == "i2c_read":
        return ["r", event["len"]]
    if name == "smbus_read":
        return ["r", 1]
    if event["protocol"] == SMBUS_QUICK:
        return ["w"]
    has_count = event["protocol"] == SMBUS_I2C_BLOCK
    return ["w", event["command"], *event["buf"][has_count:event["len"]]]


class Recording:
    """Records from now on. system is gpio, i2c or smbus. The panel begins just powered."""

    def __init__(self, guest, system):
        self.guest, self.system = guest, system
        self.events = []
        self.types = {}
        guest.run(f"cd {TRACING}; echo 0 >events/enable; echo mono >trace_clock\n"
                  "echo 16384 >buffer_size_kb; : >trace")
        for name in EVENTS[system]:
            event_type = EventType(guest.run(
                f"cd {TRACING}/events/{system}/{name}; echo 1 >enable; cat format"))
            self.types[event_type.id] = event_type
        if system == "i2c":
            guest.run(f"echo 0 >{BOARD}/powered")

    def _fetch(self):
        # The read that finds nothing more is an error to dd.
        _, pages = self.guest.attempt(f"dd if={TRACING}/per_cpu/cpu0/trace_pipe_raw "
                                      f"iflag=nonblock bs={PAGE_SIZE} 2>/dev/null")
        for start in range(0, len(pages), PAGE_SIZE):
            for now, body in records(pages[start:start + PAGE_SIZE]):
                event_type = self.types[int.from_bytes(body[:2], "little")]
                self.events.append((now, event_type.name, event_type.decode(body)))

    def _gpio_steps(self):
        base = int(self.guest.run("cat /sys/devices/platform/gpio-sim.0/gpio/*/base"))
        before = 0
        for now, _, event in self.events:
            if not event["get"]:
                yield ["g", now - before, event["gpio"] - base, event["value"]]
                before = now

    def _bus_steps(self):
        """The model times the wire itself, so only the pauses between transfers are kept."""
        idle_since, transfer = 0, []
        if self.system == "smbus":
            # i2c-stub reads as all low, but the model starts all high: lower E, then the rest.
            yield ["w", 10**9, 0xfb, 0x00]
        for now, name, event in self.events:
            if name.endswith("_result"):
                if event.get("ret", event.get("res")) >= 0:
                    yield from transfer
                    idle_since = now
                transfer = []
            else:
                letter, *numbers = message(name, event)
                transfer.append([letter, 0 if transfer else now - idle_since, *numbers])

    def longest_write(self):
        return max(len(step) - 2 for step in self._bus_steps())

    def rows(self):
        """The glass of a 20x4, which no breach of the controller's timing may have touched."""
        self._fetch()
        steps = self._gpio_steps() if self.system == "gpio" else self._bus_steps()
        result = subprocess.run([REPLAY], capture_output=True, encoding="latin-1",
                                input="".join(" ".join(map(str, step)) + "\n" for step in steps))
        assert result.returncode == 0, result.stderr
        return [row.rstrip(" ") for row in result.stdout.split("\n")[:-1]]
