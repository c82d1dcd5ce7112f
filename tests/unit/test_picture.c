/* Which cells come from the ROM, which are drawn, and which fall back. */
#include <string.h>
#include <uchar.h>

#include "drivers/plan/picture.h"
#include "drivers/text/font.h"
#include "tests/unit/unit.h"

static const struct geometry one_chip = { .cols = 20, .rows = 4, .chips = 1 };
static const struct geometry tall = { .cols = 20, .rows = 1, .chips = 1, .tall_font = true };
static const struct geometry two_chips = {
	.cols = 40, .rows = 4, .chips = 2, .row_chip = { 0, 0, 1, 1 }
};

static struct frame frame;
static struct picture picture;
static struct rom *rom;
static const struct geometry *geometry;

static void start(const char *rom_name, const struct geometry *shape)
{
	rom_free(rom);
	assert_int_equal(rom_builtin(rom_name, &rom), 0);
	memset(&frame, 0, sizeof(frame));
	memset(&picture, 0, sizeof(picture));
	geometry = shape;
}

static void put(int at, const char32_t *text, enum cell_weight weight)
{
	for (; *text; text++)
		frame.cells[at++] = (struct cell){ .character = *text, .weight = (uint8_t)weight };
}

static void put_bitmap(int at, uint8_t every_row, uint32_t fallback)
{
	frame.cells[at] =
		(struct cell){ .character = fallback, .is_bitmap = true, .weight = WEIGHT_NORMAL };
	memset(frame.cells[at].bitmap.rows, every_row, CELL_HEIGHT);
}

static void assert_reads(int at, const char32_t *text)
{
	picture_update(&picture, &frame, geometry, rom);
	for (; *text; text++)
		assert_int_equal(picture.cells[at++].character, *text);
}

static int slots_used(int chip)
{
	struct bitmap seen[FRAME_MAX_CELLS];
	int count = 0;

	for (int i = 0; i < geometry->cols * geometry->rows; i++) {
		int known = 0;

		if (!picture.cells[i].is_drawn || geometry->row_chip[i / geometry->cols] != chip)
			continue;
		seen[count] = picture.cells[i].bitmap;
		while (memcmp(&seen[known], &seen[count], sizeof(seen[0])) != 0)
			known++;
		count += known == count;
	}
	return count;
}

static void each_character_takes_the_first_way_that_works(void **state)
{
	static const struct {
		const char *rom;
		uint32_t sent, seen;
		uint8_t code;
		bool is_drawn;
	} cases[] = {
		{ "a00", U'°', U'°', 0xDF, false },
		{ "a00", '\\', '\\', '/', true },
		{ "a00", '~', '~', '-', true },
		{ "a00", U'é', U'é', 'e', true },
		{ "a00", U'“', U'“', '"', true },
		{ "a00", U'А', U'А', 'A', false },
		{ "a00", U'Ο', U'Ο', 'O', false },
		{ "a00", U'—', U'—', '-', false },
		{ "a00", U'ế', U'ê', 'e', true },
		{ "a00", U'漢', '?', '?', false },
		{ "a00", U'🦀', '?', '?', false },
		{ "a00", 0x2003, ' ', ' ', false },
		{ "a00", U'▶', U'▶', '>', true },
		{ "a00", U'➡', U'→', 0x7E, false },
		{ "a00", 7, '?', '?', false },
		{ "a00", 0, ' ', ' ', false },
		{ "a02", U'ж', U'ж', 0x82, true },
		{ "a02", U'█', U'█', '#', true },
		{ "a02", U'ї', U'ї', 0xEF, false },
		{ "european", U'П', U'П', 0xD9, false },
		{ "european", U'ά', U'ά', 0xDF, true },
		{ "european", U'ế', U'ê', 0x88, false },
		{ "cyrillic", U'ë', U'ë', 0xB5, false },
		{ "cyrillic", U'ｵ', U'ｵ', '?', true },
		{ "cyrillic", '|', '|', '!', true },
		{ "cyrillic", '{', '{', '(', true },
		{ "a00", RAW_ROM_BASE + 0x5C, U'¥', 0x5C, false },
		{ "a00", RAW_ROM_BASE + 0x80, '?', 0x80, false },
		{ "a00", RAW_ROM_BASE + 0x07, '?', '?', false },
	};

	(void)state;
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		const struct picture_cell *cell = &picture.cells[0];

		start(cases[i].rom, &one_chip);
		frame.cells[0].character = cases[i].sent;
		picture_update(&picture, &frame, geometry, rom);
		if (cell->character != cases[i].seen || cell->code != cases[i].code ||
		    cell->is_drawn != cases[i].is_drawn)
			fail_msg("U+%04X on %s: U+%04X, code 0x%02X, drawn %d",
				 (unsigned)cases[i].sent, cases[i].rom, (unsigned)cell->character,
				 cell->code, cell->is_drawn);
	}
}

static void bitmaps_share_slots_or_need_none(void **state)
{
	(void)state;
	start("a00", &one_chip);
	put_bitmap(0, 0x00, 'x');
	put_bitmap(1, 0x1F, '#');
	put_bitmap(2, 0x10, U'é');
	put_bitmap(3, 0xF0, 'b');
	put(4, U"▏", WEIGHT_NORMAL);
	assert_reads(0, U" █éb▏");
	assert_int_equal(picture.cells[1].code, 0xFF);
	assert_int_equal(picture.cells[2].code, 'e');
	assert_int_equal(slots_used(0), 1);

	start("a02", &one_chip);
	put_bitmap(0, 0x1F, U'█');
	assert_reads(0, U"█");
	assert_int_equal(slots_used(0), 1);
}

static void the_glyphs_that_matter_most_are_drawn(void **state)
{
	(void)state;
	start("a00", &one_chip);
	put(0, U"“áéíóúàèЖ½", WEIGHT_NORMAL);
	assert_reads(0, U"\"áéíóúàeЖ½");

	start("a00", &one_chip);
	put(0, U"áéíóúàèìòò", WEIGHT_NORMAL);
	assert_reads(0, U"áéíóúàèiòò");

	start("a00", &one_chip);
	put(0, U"♥", WEIGHT_ORNAMENT);
	put(1, U"Ж", WEIGHT_MOVING);
	put(2, U"áéíóúàèì", WEIGHT_NORMAL);
	put(10, U"“", WEIGHT_SHAPE);
	assert_reads(0, U"**áéíóúàèi“");
}

static void a_moving_bar_makes_no_letter_flicker(void **state)
{
	(void)state;
	start("a00", &one_chip);
	put(0, U"áéíóúàèìò", WEIGHT_NORMAL);
	for (int dots = 0; dots < 3 * CELL_WIDTH; dots++) {
		put_bitmap(20 + dots / CELL_WIDTH, (uint8_t)(0x3E0 >> dots % CELL_WIDTH), '|');
		assert_reads(0, U"áéíóúàèìo");
	}
}

static void slots_are_counted_for_each_controller(void **state)
{
	(void)state;
	start("a00", &two_chips);
	put(0, U"áéíóúàèìò", WEIGHT_NORMAL);
	put(120, U"òąćęłńśźż", WEIGHT_NORMAL);
	assert_reads(0, U"áéíóúàèìo");
	assert_reads(120, U"òąćęłńśźz");

	start("a00", &tall);
	put(0, U"áéíóú", WEIGHT_NORMAL);
	assert_reads(0, U"áéíóu");
}

static void change_some_cells(uint64_t *seed, int cells)
{
	static const char32_t pool[] = U"  abАο°\\~éąłЖщλώｱｼﾞ█…♥漢“";

	for (uint32_t left = random_below(seed, 6); left; left--) {
		const int at = (int)random_below(seed, 12) * cells / 12;
		const enum cell_weight weight = random_below(seed, WEIGHT_SHAPE + 1);

		if (random_below(seed, 4) == 0)
			put_bitmap(at, (uint8_t)random_below(seed, 32), '*');
		else
			put(at, (char32_t[]){ pool[random_below(seed, COUNT_OF(pool) - 1)], 0 },
			    weight);
	}
}

/* Whether a cell would be drawn if it were alone on the panel. */
static bool wants_slot(const struct cell *cell)
{
	static const struct geometry one_cell = { .cols = 1, .rows = 1, .chips = 1 };
	static struct frame alone;
	static struct picture result;

	alone.cells[0] = *cell;
	picture_update(&result, &alone, &one_cell, rom);
	return result.cells[0].is_drawn;
}

static int check_cells(void)
{
	int fallbacks = 0;

	for (int i = 0; i < geometry->cols * geometry->rows; i++) {
		const struct picture_cell *cell = &picture.cells[i];
		struct bitmap wanted = frame.cells[i].bitmap;

		assert_true(cell->code >= 0x10);
		if (cell->is_drawn) {
			assert_true(frame.cells[i].is_bitmap ||
				    font_draw(frame.cells[i].character, &wanted));
			assert_memory_equal(&cell->bitmap, &wanted, sizeof(wanted));
		} else if (frame.cells[i].character && wants_slot(&frame.cells[i])) {
			assert_int_equal(slots_used(geometry->row_chip[i / geometry->cols]),
					 geometry_slots(geometry));
			fallbacks++;
		}
	}
	return fallbacks;
}

static void random_frames_fill_the_slots_and_stay_still(void **state)
{
	static const char *const roms[] = { "a00", "a02", "european", "cyrillic" };
	static const struct geometry two_tall_chips = {
		.cols = 10, .rows = 2, .chips = 2, .tall_font = true, .row_chip = { 0, 1 }
	};
	static struct picture again;
	uint64_t seed = 1;

	(void)state;
	for (size_t round = 0; round < 2 * COUNT_OF(roms); round++) {
		int fallbacks = 0;

		start(roms[round / 2], round % 2 ? &two_tall_chips : &one_chip);
		for (int step = 0; step < 300; step++) {
			change_some_cells(&seed, geometry->cols * geometry->rows);
			picture_update(&picture, &frame, geometry, rom);
			for (int chip = 0; chip < geometry->chips; chip++)
				assert_true(slots_used(chip) <= geometry_slots(geometry));
			fallbacks += check_cells();

			again = picture;
			picture_update(&again, &frame, geometry, rom);
			assert_int_equal(memcmp(&again, &picture, sizeof(picture)), 0);
		}
		assert_true(fallbacks > 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_character_takes_the_first_way_that_works),
		cmocka_unit_test(bitmaps_share_slots_or_need_none),
		cmocka_unit_test(the_glyphs_that_matter_most_are_drawn),
		cmocka_unit_test(a_moving_bar_makes_no_letter_flicker),
		cmocka_unit_test(slots_are_counted_for_each_controller),
		cmocka_unit_test(random_frames_fill_the_slots_and_stay_still),
	};
	const int failures = cmocka_run_group_tests(tests, NULL, NULL);

	rom_free(rom);
	return failures;
}
