/* How a snapshot looks on real glass, and the ways to draw it on standard output. */
#ifndef CLIENT_LCDCTL_PICTURE_H
#define CLIENT_LCDCTL_PICTURE_H

#include "client/lcdctl/request.h"

/* Each is 0xRRGGBB. */
struct palette {
	int32_t glass, unlit, lit;
};

/* All the panel's dots as one grid, with a gap of one dot between cells. */
struct dot_grid {
	const struct clcd_snapshot *snapshot;
	int cell_width, cell_height;
	int width, height;
};

enum dot {
	DOT_GAP, /* also anywhere outside the grid */
	DOT_UNLIT,
	DOT_LIT
};

struct palette picture_palette(const struct clcd_snapshot *snapshot, enum theme theme);
struct dot_grid picture_grid(const struct clcd_snapshot *snapshot);

/* x and y count from 0. The cursor is drawn in. */
enum dot picture_dot(const struct dot_grid *grid, int x, int y);

void print_svg(const struct clcd_snapshot *snapshot, enum theme theme);

/* In the most lifelike way that fits a terminal with this much room. */
void print_mirror(const struct clcd_snapshot *snapshot, enum theme theme, int columns, int lines);

/* In the format that the request names. */
void print_snapshot(const struct clcd_snapshot *snapshot, const struct request *request);

#endif
