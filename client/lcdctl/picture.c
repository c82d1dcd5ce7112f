#include "client/lcdctl/picture.h"

enum {
	WHITE = 0xffffff
};

static const struct {
	struct palette dark, bright;
} themes[] = {
	[THEME_GREEN] = { { 0x56633a, 0x505d36, 0x161d10 }, { 0x9fcb2e, 0x92bc2b, 0x18280e } },
	[THEME_BLUE] = { { 0x0a1240, 0x091038, 0x2c386c }, { 0x2451e6, 0x1d45cf, 0xf0f6ff } },
};

static int32_t mix(int32_t from, int32_t to, int percent)
{
	int32_t mixed = 0;

	for (int shift = 0; shift <= 16; shift += 8)
		mixed |= ((from >> shift & 0xff) * (100 - percent) +
			  (to >> shift & 0xff) * percent) /
				 100
			 << shift;
	return mixed;
}

struct palette picture_palette(const struct clcd_snapshot *snapshot, enum theme theme)
{
	const int32_t color = clcd_snapshot_color(snapshot);
	const int brightness = clcd_snapshot_brightness(snapshot);
	const int percent = brightness > 0 ? 30 + brightness * 70 / 100 : 0; /* as an eye sees it */
	const struct palette dark = themes[theme].dark;
	struct palette bright = themes[theme].bright;

	if (color != WHITE && color != CLCD_COLOR_DEFAULT) {
		bright.glass = mix(color, WHITE, 30);
		bright.unlit = mix(bright.glass, 0, 8);
		bright.lit = mix(bright.glass, 0, 88);
	}
	return (struct palette){ mix(dark.glass, bright.glass, percent),
				 mix(dark.unlit, bright.unlit, percent),
				 mix(dark.lit, bright.lit, percent) };
}

struct dot_grid picture_grid(const struct clcd_snapshot *snapshot)
{
	const int width = clcd_snapshot_cell_width(snapshot);
	const int height = clcd_snapshot_cell_height(snapshot);

	return (struct dot_grid){ snapshot, width, height,
				  clcd_snapshot_cols(snapshot) * (width + 1) - 1,
				  clcd_snapshot_rows(snapshot) * (height + 1) - 1 };
}

enum dot picture_dot(const struct dot_grid *grid, int x, int y)
{
	const int col = x / (grid->cell_width + 1) + 1, across = x % (grid->cell_width + 1);
	const int row = y / (grid->cell_height + 1) + 1, down = y % (grid->cell_height + 1);
	const uint8_t *dots = clcd_snapshot_dots(grid->snapshot, col, row);
	int cursor_col, cursor_row;
	const enum clcd_cursor cursor =
		clcd_snapshot_cursor(grid->snapshot, &cursor_col, &cursor_row);

	if (x < 0 || y < 0 || !dots || across == grid->cell_width || down == grid->cell_height)
		return DOT_GAP;
	if (cursor != CLCD_CURSOR_OFF && col == cursor_col && row == cursor_row &&
	    (cursor != CLCD_CURSOR_UNDERLINE || down == grid->cell_height - 1))
		return DOT_LIT;
	return dots[down] >> (grid->cell_width - 1 - across) & 1 ? DOT_LIT : DOT_UNLIT;
}
