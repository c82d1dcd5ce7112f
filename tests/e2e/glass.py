"""Reads a rig's panel as a person would: by the dots of what is drawn."""

import functools
import re
import subprocess

from harness import BUILD

# The layout of the image that tests/specimen prints.
DOT_PIXELS = 4


@functools.cache
def font_dots(character):
    """The eight rows that the font has for a character."""
    image = subprocess.run([BUILD / "tests/specimen", character], capture_output=True, check=True)
    _, width, _, *pixels = image.stdout.split()
    return tuple(sum(int(pixels[((row + 1) * int(width) + col + 1) * DOT_PIXELS]) << (4 - col)
                     for col in range(5)) for row in range(8))


def cells(panel):
    """Rows of cells: a ROM code as a Latin-1 character, or the rows of a drawn glyph."""
    glass = panel.look()
    assert glass.breaches == []
    return [[glass.dots.get((col, row), chr(code)) for col, code in enumerate(codes)]
            for row, codes in enumerate(glass.codes)]


def picture(panel, *rows, **bitmaps):
    """What cells() should give. In rows, {x} is drawn: bitmaps[x], or else the font's x."""
    def spell(row):
        spelled = [code or tuple(bitmaps.get(name) or font_dots(name))
                   for name, code in re.findall(r"\{(\w+|.)\}|(.)", row)]
        return spelled + [" "] * (panel.cols - len(spelled))
    return [spell(row) for row in rows + ("",) * (panel.rows - len(rows))]


def quote(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def sync(client):
    assert client.ask("sync") == "success state shown"
