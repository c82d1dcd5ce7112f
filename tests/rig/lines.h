/* The lines of a GPIO chip, whichever ABI asks for them. All need the board's lock. */
#ifndef TESTS_RIG_LINES_H
#define TESTS_RIG_LINES_H

#include "tests/rig/kernel.h"

/* By place in the request. Flags are GPIO_V2_LINE_FLAG_*, and values are logical. */
struct line_settings {
	uint64_t flags[BOARD_MAX_LINES];
	uint64_t values;
};

/* A line whose holder has died is free. */
bool line_is_held(const struct line *line);

/* Takes the handle's lines. Returns a descriptor that delivers their edges, or -errno. */
int lines_take(struct board *board, const struct handle *lines, const char *consumer,
	       const struct line_settings *settings);
/* Outputs stay driven, as on a Raspberry Pi. */
void lines_release(const struct handle *lines);

/* 0 or -errno. */
int lines_configure(struct board *board, const struct handle *lines,
		    const struct line_settings *settings);
int lines_set(struct board *board, const struct handle *lines, uint64_t mask, uint64_t values);
int lines_get(struct board *board, const struct handle *lines, uint64_t *values);

/* The levels at the chip's pins, by offset. */
uint64_t lines_sense(struct board *board, const struct node *chip);

/* Ties a line to a level, or lets it go if that is negative, and reports the edge. */
int lines_force(struct board *board, struct node *chip, unsigned offset, int level);

#endif
