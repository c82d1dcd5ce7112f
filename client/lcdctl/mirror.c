/* The panel in a terminal: in half blocks, in braille, or as text in a box. */
#include <stdio.h>
#include <stdlib.h>

#include "client/lcdctl/output.h"
#include "client/lcdctl/picture.h"

enum {
	MARGIN = 2 /* dots of glass around the grid */
};

#define END_OF_LINE "\033[m\033[K"

/* The nearest in the 6x6x6 cube of a 256-colour terminal. */
static int cube_index(int32_t color)
{
	int index = 0;

	for (int shift = 16; shift >= 0; shift -= 8) {
		const int level = color >> shift & 0xff;

		index = index * 6 + (level < 48 ? 0 : level < 115 ? 1 : (level - 35) / 40);
	}
	return 16 + index;
}

static void print_half_blocks(const struct dot_grid *grid, const char *colors)
{
	static const char *const blocks[2][2] = { { " ", "▄" }, { "▀", "█" } };

	for (int y = -MARGIN; y < grid->height + MARGIN; y += 2) {
		fputs(colors, stdout);
		for (int x = -MARGIN; x < grid->width + MARGIN; x++)
			fputs(blocks[picture_dot(grid, x, y) == DOT_LIT]
				    [picture_dot(grid, x, y + 1) == DOT_LIT],
			      stdout);
		puts(END_OF_LINE);
	}
}

static void print_braille(const struct dot_grid *grid, const char *colors)
{
	static const uint8_t bits[4][2] = {
		{ 0x01, 0x08 }, { 0x02, 0x10 }, { 0x04, 0x20 }, { 0x40, 0x80 }
	};

	for (int y = -MARGIN; y < grid->height + MARGIN; y += 4) {
		fputs(colors, stdout);
		for (int x = -MARGIN; x < grid->width + MARGIN; x += 2) {
			int pattern = 0;

			for (int i = 0; i < 8; i++)
				if (picture_dot(grid, x + i % 2, y + i / 2) == DOT_LIT)
					pattern |= bits[i / 2][i % 2];
			/* U+2800 and the pattern, in UTF-8. */
			printf("\xe2%c%c", 0xa0 | pattern >> 6, 0x80 | (pattern & 0x3f));
		}
		puts(END_OF_LINE);
	}
}

static void print_edge(int cols, const char *left, const char *right)
{
	fputs(left, stdout);
	while (cols-- > 0)
		fputs("─", stdout);
	printf("%s" END_OF_LINE "\n", right);
}

static void print_boxed(const struct clcd_snapshot *snapshot)
{
	print_edge(clcd_snapshot_cols(snapshot), "┌", "┐");
	for (int row = 1; row <= clcd_snapshot_rows(snapshot); row++) {
		fputs("│", stdout);
		print_plain(clcd_snapshot_text(snapshot, row));
		puts("│" END_OF_LINE);
	}
	print_edge(clcd_snapshot_cols(snapshot), "└", "┘");
}

void print_mirror(const struct clcd_snapshot *snapshot, enum theme theme, int columns, int lines)
{
	const struct dot_grid grid = picture_grid(snapshot);
	const int width = grid.width + 2 * MARGIN, height = grid.height + 2 * MARGIN;
	const char *no_color = getenv("NO_COLOR");
	const struct palette palette = picture_palette(snapshot, theme);
	char colors[48] = "";

	if (!no_color || !*no_color)
		snprintf(colors, sizeof(colors), "\033[38;5;%d;48;5;%dm", cube_index(palette.lit),
			 cube_index(palette.glass));
	if (width < columns && height <= 2 * lines)
		print_half_blocks(&grid, colors);
	else if (width + 1 < 2 * columns && height <= 4 * lines)
		print_braille(&grid, colors);
	else
		print_boxed(snapshot);
}
