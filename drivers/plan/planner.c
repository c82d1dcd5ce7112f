/* The order of an update: glyphs, text, shift and cursor, so that no cell shows a stranger. */
#include "drivers/plan/planner.h"

#include <assert.h>
#include <string.h>

#include "drivers/plan/slots.h"
#include "drivers/plan/sweep.h"

enum {
	CHIP_CELLS = 80,
	SECOND_LINE = 0x40,
	CHIP_BYTES = CGRAM_BYTES + DDRAM_ADDRESSES,
};

struct target {
	uint8_t address; /* while the display is not shifted */
	uint8_t code;
	uint8_t fallback;
};

/* The share of a picture that falls to one controller. */
struct job {
	struct writer writer;
	struct slots slots;
	struct target cells[CHIP_CELLS];
	int count;
	int cursor_address; /* not shifted; UNKNOWN if it is hidden or on the other controller */
	uint8_t display_control;
};

void plan_add(struct plan *plan, int chip, enum instruction_kind kind, uint8_t byte)
{
	assert(plan->count < PLAN_MAX_INSTRUCTIONS);
	plan->steps[plan->count++] =
		(struct instruction){ .kind = kind, .byte = byte, .chip = (uint8_t)chip };
}

static void fill_unknown(int16_t *bytes, int count)
{
	for (int i = 0; i < count; i++)
		bytes[i] = UNKNOWN;
}

void glass_state_forget(struct glass_state *state)
{
	memset(state, 0, sizeof(*state));
	for (int chip = 0; chip < MAX_CHIPS; chip++) {
		fill_unknown(state->chips[chip].ddram, DDRAM_ADDRESSES);
		fill_unknown(state->chips[chip].cgram, CGRAM_BYTES);
		state->chips[chip].address = UNKNOWN;
		state->chips[chip].display_control = UNKNOWN;
	}
}

static int line_length(const struct geometry *geometry)
{
	return geometry->two_lines ? CHIP_CELLS / 2 : CHIP_CELLS;
}

static int shifted(const struct geometry *geometry, int address, int shift)
{
	if (!shift || address == UNKNOWN)
		return address;

	const int line = geometry->two_lines ? address & SECOND_LINE : 0;

	return line + (address - line + shift) % line_length(geometry);
}

static int present_address(const struct writer *writer, int address)
{
	return shifted(writer->geometry, address, writer_chip(writer)->shift);
}

static int cursor_address(const struct writer *writer, struct cursor cursor)
{
	const struct geometry *geometry = writer->geometry;

	if (cursor.style == CURSOR_OFF || cursor.col >= geometry->cols ||
	    cursor.row >= geometry->rows || geometry->row_chip[cursor.row] != writer->chip)
		return UNKNOWN;
	return geometry_address(geometry, cursor.col, cursor.row);
}

static void describe_job(struct job *job, const struct picture *picture)
{
	const struct geometry *geometry = job->writer.geometry;
	const int style = picture->cursor.style;

	slots_assign(&job->slots, writer_chip(&job->writer), picture, geometry, job->writer.chip);
	for (int row = 0; row < geometry->rows; row++) {
		if (geometry->row_chip[row] != job->writer.chip)
			continue;
		for (int col = 0; col < geometry->cols; col++) {
			const struct picture_cell *cell =
				&picture->cells[row * geometry->cols + col];
			const int slot = slots_find(&job->slots, cell);

			job->cells[job->count++] = (struct target){
				.address = geometry_address(geometry, col, row),
				.code = slot == UNKNOWN ? cell->code : slot_code(geometry, slot),
				.fallback = cell->code,
			};
		}
	}
	job->cursor_address = cursor_address(&job->writer, picture->cursor);
	job->display_control = LCD_DISPLAY_CONTROL | LCD_DISPLAY_ON;
	if (job->cursor_address != UNKNOWN && style != CURSOR_BLOCK)
		job->display_control |= LCD_DISPLAY_UNDERLINE;
	if (job->cursor_address != UNKNOWN && style != CURSOR_UNDERLINE)
		job->display_control |= LCD_DISPLAY_BLINK;
}

static int code_on_show(const struct job *job, const struct target *cell)
{
	return writer_chip(&job->writer)->ddram[present_address(&job->writer, cell->address)];
}

static unsigned slots_on_show(const struct job *job)
{
	unsigned mask = 0;

	for (int i = 0; i < job->count; i++)
		mask |= slot_mask_of_code(job->writer.geometry, code_on_show(job, &job->cells[i]));
	return mask;
}

static void load_slots(struct job *job, unsigned mask)
{
	int16_t wanted[CGRAM_BYTES];

	if (!mask)
		return;
	slots_rows(&job->slots, mask, job->writer.geometry, wanted);
	sweep_cgram(&job->writer, wanted);
	job->slots.stale &= ~mask;
}

/* A cell whose glyph is not loaded yet waits, but steps off a slot that is about to change. */
static void write_text(struct job *job)
{
	const struct geometry *geometry = job->writer.geometry;
	const unsigned stale = job->slots.stale;
	int16_t wanted[DDRAM_ADDRESSES];

	fill_unknown(wanted, DDRAM_ADDRESSES);
	for (int i = 0; i < job->count; i++) {
		const struct target *cell = &job->cells[i];
		int code = cell->code;

		if (slot_mask_of_code(geometry, code) & stale) {
			code = code_on_show(job, cell);
			if (code == UNKNOWN || (slot_mask_of_code(geometry, code) & stale))
				code = cell->fallback;
		}
		wanted[present_address(&job->writer, cell->address)] = code;
	}
	sweep_ddram(&job->writer, wanted,
		    stale ? UNKNOWN : present_address(&job->writer, job->cursor_address));
}

/*
 * Writes what is about to come into view, and shifts by one step. Refuses if that would give any
 * cell something other than its old or its new content.
 */
static bool shift_display(struct job *job, bool right)
{
	const struct geometry *geometry = job->writer.geometry;
	struct chip_state *chip = writer_chip(&job->writer);
	const int length = line_length(geometry);
	const int shift = (chip->shift + (right ? length - 1 : 1)) % length;
	bool on_show[DDRAM_ADDRESSES] = { 0 };
	int16_t wanted[DDRAM_ADDRESSES];

	fill_unknown(wanted, DDRAM_ADDRESSES);
	for (int i = 0; i < job->count; i++)
		on_show[present_address(&job->writer, job->cells[i].address)] = true;
	for (int i = 0; i < job->count; i++) {
		const struct target *cell = &job->cells[i];
		const int address = shifted(geometry, cell->address, shift);
		const int code = chip->ddram[address];

		if (!on_show[address])
			wanted[address] = cell->code;
		else if (code == UNKNOWN || (code != cell->code && code != code_on_show(job, cell)))
			return false;
	}
	sweep_ddram(&job->writer, wanted, UNKNOWN);
	writer_command(&job->writer, LCD_SHIFT | LCD_SHIFT_DISPLAY | (right ? LCD_SHIFT_RIGHT : 0));
	chip->shift = (uint8_t)shift;
	return true;
}

/* What the text would cost after a step to the left (1), to the right (-1) or none; or UNKNOWN. */
static int cost_with_step(struct job *job, int step)
{
	const struct writer before = job->writer;
	const struct glass_state state = *before.state;
	const size_t count = before.plan->count;
	int cost = UNKNOWN;

	if (!step || shift_display(job, step < 0)) {
		write_text(job);
		cost = job->writer.cost - before.cost;
	}
	job->writer = before;
	*before.state = state;
	before.plan->count = count;
	return cost;
}

static void shift_if_cheaper(struct job *job)
{
	int least = cost_with_step(job, 0);
	int best = 0;

	for (int step = 1; least && step >= -1; step -= 2) {
		const int cost = cost_with_step(job, step);

		if (cost != UNKNOWN && cost < least) {
			least = cost;
			best = step;
		}
	}
	if (best)
		shift_display(job, best < 0);
}

static void control_display(struct job *job)
{
	struct chip_state *chip = writer_chip(&job->writer);

	if (chip->display_control != job->display_control)
		writer_command(&job->writer, job->display_control);
	chip->display_control = job->display_control;
}

static void run_job(struct job *job)
{
	struct glass_state *state = job->writer.state;
	struct chip_state *chip = writer_chip(&job->writer);
	const bool has_cursor = job->cursor_address != UNKNOWN;

	/* A cursor goes before the writing and comes after it. So does a display that was off. */
	if (!has_cursor && chip->display_control != UNKNOWN)
		control_display(job);
	if (job->slots.stale)
		load_slots(job, job->slots.stale & ~slots_on_show(job));
	if (job->slots.stale) {
		write_text(job);
		load_slots(job, job->slots.stale);
	}
	if (state->may_shift && !has_cursor)
		shift_if_cheaper(job);
	write_text(job);
	control_display(job);

	for (int slot = 0; slot < MAX_SLOTS; slot++)
		if (job->slots.bitmaps[slot])
			chip->slot_used[slot] = state->updates;
}

void plan_update(struct plan *plan, struct glass_state *state, const struct picture *picture,
		 const struct geometry *geometry, const struct bus_costs *costs)
{
	plan->count = 0;
	state->updates++;
	for (int chip = 0; chip < geometry->chips; chip++) {
		struct job job = { .writer = { plan, state, geometry, costs, chip, 0 } };

		describe_job(&job, picture);
		run_job(&job);
	}
}

/* Positions count through each controller's CGRAM and then its DDRAM. */
static int16_t *byte_at(struct glass_state *state, int position)
{
	struct chip_state *chip = &state->chips[position / CHIP_BYTES];
	const int offset = position % CHIP_BYTES;

	return offset < CGRAM_BYTES ? &chip->cgram[offset] : &chip->ddram[offset - CGRAM_BYTES];
}

static int skip_unknown(struct glass_state *state, int position, int end)
{
	while (position < end && *byte_at(state, position) == UNKNOWN)
		position++;
	return position;
}

void plan_resend(struct plan *plan, struct glass_state *state, const struct picture *picture,
		 const struct geometry *geometry, const struct bus_costs *costs, int *position)
{
	const int end = geometry->chips * CHIP_BYTES;
	struct writer writer = { plan, state, geometry, costs, *position / CHIP_BYTES, 0 };
	const int chip_end = (writer.chip + 1) * CHIP_BYTES;
	int next = skip_unknown(state, *position, chip_end);
	int16_t wanted[CHIP_BYTES];

	fill_unknown(wanted, CHIP_BYTES);
	for (int taken = 0; taken < PLAN_RESEND_BYTES && next < chip_end; taken++) {
		wanted[next % CHIP_BYTES] = *byte_at(state, next);
		*byte_at(state, next) = UNKNOWN;
		next = skip_unknown(state, next + 1, chip_end);
	}
	plan->count = 0;
	sweep_cgram(&writer, wanted);
	sweep_ddram(&writer, wanted + CGRAM_BYTES,
		    present_address(&writer, cursor_address(&writer, picture->cursor)));
	*position = next % end;
}
