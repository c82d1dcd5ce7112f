#include "drivers/plan/slots.h"

#include <string.h>

static int first_row_address(const struct geometry *geometry, int slot)
{
	return slot_code(geometry, slot) * CELL_HEIGHT;
}

static uint8_t bitmap_row(const struct bitmap *bitmap, int row)
{
	return row < CELL_HEIGHT ? bitmap->rows[row] : 0;
}

static int rows_to_change(const struct chip_state *state, const struct geometry *geometry, int slot,
			  const struct bitmap *bitmap)
{
	const int16_t *held = &state->cgram[first_row_address(geometry, slot)];
	int count = 0;

	for (int row = 0; row < geometry_cell_height(geometry); row++)
		count += held[row] != bitmap_row(bitmap, row);
	return count;
}

int slots_find(const struct slots *slots, const struct picture_cell *cell)
{
	for (int slot = 0; cell->is_drawn && slot < MAX_SLOTS; slot++)
		if (slots->bitmaps[slot] &&
		    memcmp(slots->bitmaps[slot], &cell->bitmap, sizeof(cell->bitmap)) == 0)
			return slot;
	return UNKNOWN;
}

static void keep_if_loaded(struct slots *slots, const struct chip_state *state,
			   const struct geometry *geometry, const struct bitmap *bitmap)
{
	for (int slot = 0; slot < geometry_slots(geometry); slot++) {
		if (!rows_to_change(state, geometry, slot, bitmap)) {
			slots->bitmaps[slot] = bitmap;
			return;
		}
	}
}

/* Among slots of one age, the one that is most like the bitmap has the fewest rows to send. */
static void evict(struct slots *slots, const struct chip_state *state,
		  const struct geometry *geometry, const struct bitmap *bitmap)
{
	int victim = UNKNOWN;

	for (int slot = 0; slot < geometry_slots(geometry); slot++) {
		if (slots->bitmaps[slot])
			continue;
		if (victim == UNKNOWN || state->slot_used[slot] < state->slot_used[victim] ||
		    (state->slot_used[slot] == state->slot_used[victim] &&
		     rows_to_change(state, geometry, slot, bitmap) <
			     rows_to_change(state, geometry, victim, bitmap)))
			victim = slot;
	}
	if (victim != UNKNOWN) {
		slots->bitmaps[victim] = bitmap;
		slots->stale |= 1U << victim;
	}
}

void slots_assign(struct slots *slots, const struct chip_state *state,
		  const struct picture *picture, const struct geometry *geometry, int chip)
{
	*slots = (struct slots){ 0 };
	for (int pass = 0; pass < 2; pass++) {
		for (int i = 0; i < geometry->cols * geometry->rows; i++) {
			const struct picture_cell *cell = &picture->cells[i];

			if (!cell->is_drawn || geometry->row_chip[i / geometry->cols] != chip ||
			    slots_find(slots, cell) != UNKNOWN)
				continue;
			if (pass == 0)
				keep_if_loaded(slots, state, geometry, &cell->bitmap);
			else
				evict(slots, state, geometry, &cell->bitmap);
		}
	}
}

void slots_rows(const struct slots *slots, unsigned mask, const struct geometry *geometry,
		int16_t wanted[CGRAM_BYTES])
{
	for (int address = 0; address < CGRAM_BYTES; address++)
		wanted[address] = UNKNOWN;
	for (int slot = 0; slot < geometry_slots(geometry); slot++)
		for (int row = 0; (mask >> slot & 1) && row < geometry_cell_height(geometry); row++)
			wanted[first_row_address(geometry, slot) + row] =
				bitmap_row(slots->bitmaps[slot], row);
}
