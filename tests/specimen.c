/* Prints a PBM image of the font: of each argument on a line, or else of all that it can draw. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/text/font.h"
#include "drivers/text/text.h"

enum {
	COLUMNS = 48,
	MAX_ROWS = 64,
	DOT_PIXELS = 4,
	PITCH_X = CELL_WIDTH + 2,
	PITCH_Y = CELL_HEIGHT + 3,
	CHARACTERS_END = 0x20000,
};

static struct bitmap sheet[MAX_ROWS * COLUMNS];
static int used;

static void add(uint32_t character)
{
	if (used < MAX_ROWS * COLUMNS && font_draw(character, &sheet[used]))
		used++;
}

static void end_line(void)
{
	used = (used + COLUMNS - 1) / COLUMNS * COLUMNS;
}

static bool add_line(const char *text)
{
	size_t count;
	uint32_t *characters = text_decode(text, strlen(text), &count);

	if (!characters)
		return false;
	for (size_t i = 0; i < count; i++)
		add(characters[i]);
	free(characters);
	end_line();
	return true;
}

static bool has_dot(int x, int y)
{
	const struct bitmap *bitmap = &sheet[y / PITCH_Y * COLUMNS + x / PITCH_X];
	const int column = x % PITCH_X - 1;
	const int row = y % PITCH_Y - 1;

	return column >= 0 && column < CELL_WIDTH && row >= 0 && row < CELL_HEIGHT &&
	       bitmap->rows[row] >> (CELL_WIDTH - 1 - column) & 1;
}

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++)
		if (!add_line(argv[i]))
			return EXIT_FAILURE;
	for (uint32_t character = 0; argc == 1 && character < CHARACTERS_END; character++)
		add(character);
	end_line();

	const int width = COLUMNS * PITCH_X * DOT_PIXELS;
	const int height = used / COLUMNS * PITCH_Y * DOT_PIXELS;

	printf("P1\n%d %d\n", width, height);
	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			puts(has_dot(x / DOT_PIXELS, y / DOT_PIXELS) ? "1" : "0");
	return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
