"""How boards and panels are made, from their makers' documents. The product's tables are not
consulted, so that a mistake in either shows."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Wiring:
    """Bits of an expander, or without one, GPIO offsets. None is not wired; R/W is then low."""
    expander: str | None
    rs: int | None = None
    rw: int | None = None
    e: int | None = None
    data: tuple = ()  # D4 to D7, or D0 to D7
    backlight: int | None = None
    active_low: bool = False
    address: int = 0x20
    e2: int | None = None
    colours: tuple = (None, None, None)
    board: str | None = None  # the name of clcd's preset, if it has one

    def but(self, **changes):
        """A variant, which no preset describes unless board is given again."""
        return replace(self, **{"board": None, **changes})

    def with_second_enable(self):
        """For a 40x4. On an expander, E2 takes R/W's bit, or else the one that is free."""
        if not self.expander:
            return self.but(e2=26)
        free = min(set(range(8)) - {self.rs, self.e, *self.data, self.backlight})
        return self.but(rw=None, e2=free if self.rw is None else self.rw)

    def pins(self):
        """The keys of [pins]."""
        lights = dict(zip(("backlight", "red", "green", "blue"), (self.backlight, *self.colours)))
        keys = dict(rs=self.rs, rw=self.rw, e=self.e, e2=self.e2, data=self.data, **lights)
        if any(line is not None for line in lights.values()):
            keys["backlight_active"] = "low" if self.active_low else "high"
        return keys


LOW, HIGH = (0, 1, 2, 3), (4, 5, 6, 7)
BOARDS = {name: replace(wiring, board=name) for name, wiring in {
    "pcf8574": Wiring("pcf8574", 0, 1, 2, HIGH, 3, address=0x27),
    "pcf8574-inverted": Wiring("pcf8574", 0, 1, 2, HIGH, 3, True, address=0x27),
    "mjkdz": Wiring("pcf8574", 6, 5, 4, LOW, 7, True),
    "lcdxio": Wiring("pcf8574", 4, 5, 6, LOW, 7, True),
    "joy-it": Wiring("pcf8574", 4, 5, 7, LOW, address=0x27),
    "adafruit-backpack": Wiring("mcp23008", 1, None, 2, (3, 4, 5, 6), 7),
    "wide-hk": Wiring("mcp23008", 4, 5, 7, LOW, 6),
    "jeelabs": Wiring("mcp23008", 4, None, 6, LOW, 7, address=0x24),
    "elecfreaks": Wiring("mcp23008", 7, None, 6, (5, 4, 3, 2), 1),
    "mlt-blue": Wiring("mcp23008", 1, None, 3, HIGH, 0),
    "adafruit-plate": Wiring("mcp23017", 15, 14, 13, (12, 11, 10, 9), None, True,
                             colours=(6, 7, 8)),
}.items()}

WIRINGS = {
    **BOARDS,
    # The common backpack, on a board that ties R/W to ground without saying so.
    "pcf8574-grounded": BOARDS["pcf8574"].but(rw=None, board="pcf8574"),
    "pcf8574-two-enables": BOARDS["pcf8574"].with_second_enable(),
    "pca9554": Wiring("pca9554", 4, 5, 6, LOW, 7, True),
    "gpio4": Wiring(None, 25, None, 24, (23, 17, 18, 22), 27),
    "gpio4-rw": Wiring(None, 25, 4, 24, (23, 17, 18, 22), 27),
    "gpio4-two-enables": Wiring(None, 25, None, 24, (23, 17, 18, 22), 27, e2=26),
    "gpio8": Wiring(None, 25, None, 24, (7, 8, 9, 10, 23, 17, 18, 22), 27),
    "gpio8-rw": Wiring(None, 25, 4, 24, (7, 8, 9, 10, 23, 17, 18, 22), 27),
}

# The RGB plate's keys, as bits of its expander.
PLATE_KEYS = {"Enter": 0, "Right": 1, "Down": 2, "Up": 3, "Left": 4}


def row_starts(cols, rows):
    """(address, controller) for each row."""
    if cols * rows > 80:
        return [(0x00, 0), (0x40, 0), (0x00, 1), (0x40, 1)][:rows]
    return [(0x00, 0), (0x40, 0), (cols, 0), (0x40 + cols, 0)][:rows]
