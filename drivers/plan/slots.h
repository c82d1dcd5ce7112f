/* The glyph cache: which slot of one controller each bitmap gets. Inside the planner. */
#ifndef DRIVERS_PLAN_SLOTS_H
#define DRIVERS_PLAN_SLOTS_H

#include "drivers/plan/planner.h"

struct slots {
	const struct bitmap *bitmaps[MAX_SLOTS]; /* NULL where the picture needs none */
	unsigned stale;				 /* bit N: slot N does not hold its bitmap yet */
};

/* A bitmap stays where it is loaded; a new one evicts the least recently used. */
void slots_assign(struct slots *slots, const struct chip_state *state,
		  const struct picture *picture, const struct geometry *geometry, int chip);

/* UNKNOWN if the cell is not drawn, or got no slot. */
int slots_find(const struct slots *slots, const struct picture_cell *cell);

/* Sets wanted, which is by CGRAM address, to the rows of the slots in mask and else UNKNOWN. */
void slots_rows(const struct slots *slots, unsigned mask, const struct geometry *geometry,
		int16_t wanted[CGRAM_BYTES]);

static inline int slot_code(const struct geometry *geometry, int slot)
{
	return geometry->tall_font ? 2 * slot : slot;
}

/* The slot that a DDRAM byte shows, as a mask: 0 for a character of the ROM. */
static inline unsigned slot_mask_of_code(const struct geometry *geometry, int code)
{
	if (code < 0 || code >= MAX_SLOTS)
		return 0;
	return 1U << (geometry->tall_font ? code / 2 : code);
}

#endif
