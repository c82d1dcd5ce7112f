/*
 * A picture of the module. The unit is the pitch of the dots, and the origin is the first dot. Dots
 * are the dashes of vertical strokes, which keeps the file small and needs no font.
 */
#include <stdio.h>

#include "client/lcdctl/output.h"
#include "client/lcdctl/picture.h"

enum {
	PIXELS_PER_DOT = 4,
	/* How far each part reaches beyond the dots. */
	GLASS_X = 5,
	GLASS_Y = 4,
	BEZEL_X = 10,
	BEZEL_Y = 11,
	BOARD_X = 18,
	BOARD_Y = 20,
	HOLE_INSET = 5,
	PINS = 16,
	PIN_PITCH = 4
};

static void print_part(const struct dot_grid *grid, int reach_x, int reach_y, int32_t color)
{
	printf("<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"1.5\" fill=\"#%06x\"/>",
	       -reach_x, -reach_y, grid->width + 2 * reach_x, grid->height + 2 * reach_y,
	       (unsigned)color);
}

/* A stroke of no length with round caps is a disc. */
static void print_holes(const struct dot_grid *grid, const char *color, double mount, double pin)
{
	const int left = HOLE_INSET - BOARD_X, top = HOLE_INSET - BOARD_Y;
	const int across = grid->width - 2 * left, down = grid->height - 2 * top;
	const int pitch = across > (PINS + 3) * PIN_PITCH ? PIN_PITCH : PIN_PITCH - 1;

	printf("<g stroke=\"%s\"><path stroke-width=\"%g\" d=\"M%d %dh0m%d 0h0m0 %dh0m%d 0h0\"/>",
	       color, mount, left, top, across, down, -across);
	printf("<path stroke-width=\"%g\" stroke-dasharray=\"0 %d\" d=\"M%d %dh%d\"/></g>", pin,
	       pitch, left + 2 * pitch, top - 1, (PINS - 1) * pitch + 1);
}

static void print_module(const struct dot_grid *grid, int32_t glass)
{
	print_part(grid, BOARD_X, BOARD_Y, 0x17663a);
	fputs("<g stroke-linecap=\"round\">", stdout);
	print_holes(grid, "#d9b95b", 6.4, 2.7);
	print_holes(grid, "#20261f", 4.2, 1.3);
	fputs("</g>", stdout);
	print_part(grid, BEZEL_X, BEZEL_Y, 0x17181a);
	printf("<path stroke=\"#34363a\" stroke-linecap=\"round\" d=\"M%d %dh%dm0 %dH%d\"/>",
	       -GLASS_X, 3 - BEZEL_Y, grid->width + 2 * GLASS_X, grid->height + 2 * (BEZEL_Y - 3),
	       -GLASS_X);
	print_part(grid, GLASS_X, GLASS_Y, glass);
}

static void print_unlit_dots(const struct dot_grid *grid, int32_t color)
{
	printf("<path stroke=\"#%06x\" stroke-dasharray=\"", (unsigned)color);
	for (int y = 1; y < grid->cell_height; y++)
		fputs(".88 .12 ", stdout);
	fputs(".88 1.12\" d=\"", stdout);
	for (int x = 0; x < grid->width; x++)
		if (picture_dot(grid, x, 0) != DOT_GAP)
			printf("M%d 0V%d", x, grid->height);
	fputs("\"/>", stdout);
}

static void print_lit_dots(const struct dot_grid *grid, int32_t color)
{
	int pen_x = 0, pen_y = 0;

	printf("<path stroke=\"#%06x\" stroke-dasharray=\".88 .12\" d=\"M0 0", (unsigned)color);
	for (int top = 0; top < grid->height; top += grid->cell_height + 1) {
		for (int x = 0; x < grid->width; x++) {
			for (int y = top; y < top + grid->cell_height; y++) {
				const int start = y;

				while (picture_dot(grid, x, y) == DOT_LIT)
					y++;
				if (y == start)
					continue;
				printf("m%d%s%dv%d", x - pen_x, start < pen_y ? "" : " ",
				       start - pen_y, y - start);
				pen_x = x;
				pen_y = y;
			}
		}
	}
	fputs("\"/>", stdout);
}

void print_svg(const struct clcd_snapshot *snapshot, enum theme theme)
{
	const struct dot_grid grid = picture_grid(snapshot);
	const struct palette palette = picture_palette(snapshot, theme);
	const int width = grid.width + 2 * BOARD_X, height = grid.height + 2 * BOARD_Y;

	printf("<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"%d\" height=\"%d\" "
	       "viewBox=\"%d %d %d %d\"><title>",
	       width * PIXELS_PER_DOT, height * PIXELS_PER_DOT, -BOARD_X, -BOARD_Y, width, height);
	for (int row = 1; row <= clcd_snapshot_rows(snapshot); row++) {
		fputs(row > 1 ? "&#10;" : "", stdout);
		print_xml_text(clcd_snapshot_text(snapshot, row));
	}
	fputs("</title>", stdout);
	print_module(&grid, palette.glass);
	fputs("<g fill=\"none\" stroke-width=\".88\" transform=\"translate(.44)\">", stdout);
	print_unlit_dots(&grid, palette.unlit);
	print_lit_dots(&grid, palette.lit);
	puts("</g></svg>");
}
