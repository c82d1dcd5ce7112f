"""A client's screen that is just rows of text, on clcdd or LCDd."""


def quote(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


class Rows:
    """The screen is named s, and its string widgets 1, 2 and so on."""

    def __init__(self, client, count):
        self.client = client
        client.ok("screen_add s", *(f"widget_add s {row + 1} string" for row in range(count)))

    @staticmethod
    def commands(rows):
        return [f"widget_set s {row} 1 {row} {quote(text)}" for row, text in enumerate(rows, 1)]

    def show(self, rows):
        """As one frame, and returns once it is on the glass. Needs clcdd."""
        lines = ["batch_begin", *self.commands(rows), "batch_end"]
        self.client.send(*lines, "sync")
        replies = [self.client.reply() for _ in range(len(lines) + 1)]
        assert replies == ["success"] * len(lines) + ["success state shown"]
