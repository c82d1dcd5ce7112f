#include "drivers/text/spelling.h"

#include <string.h>
#include <utf8proc.h>

enum {
	FIRST_ROM_CODE = 0x10,
	LAST_ROM_CODE = 0xFF,
	FIRST_CYRILLIC = 0x400,
	LAST_CYRILLIC = 0x4FF,
};

static struct spelling in_rom(uint32_t character, int code, enum loss loss)
{
	return (struct spelling){ .rom_character = character, .code = (uint8_t)code, .loss = loss };
}

static enum loss worse(enum loss a, enum loss b)
{
	return a > b ? a : b;
}

/* The code of a character, or of another that looks just the same; or -1. */
static int find_code(const struct rom *rom, uint32_t character)
{
	const int code = rom_code(rom, character);
	struct bitmap bitmap;

	if (code >= 0 || !font_draw(character, &bitmap))
		return code;
	return rom_code_like(rom, &bitmap);
}

/* Follows a character's stand-ins until the ROM has one. */
static struct spelling spell_with_rom(uint32_t wanted, const struct rom *rom)
{
	uint32_t character = wanted;
	enum loss loss = LOSS_NONE;

	for (;;) {
		int code = find_code(rom, character);

		if (code >= 0)
			return in_rom(loss == LOSS_NONE ? wanted : character, code, loss);
		if (character == REPLACEMENT_MARK)
			return in_rom(character, REPLACEMENT_MARK, LOSS_ALL);

		/* Small Cyrillic letters are mostly little capitals, so the capital reads well. */
		if (character >= FIRST_CYRILLIC && character <= LAST_CYRILLIC) {
			const uint32_t capital = (uint32_t)utf8proc_toupper((int32_t)character);

			code = find_code(rom, capital);
			if (code >= 0)
				return in_rom(capital, code, worse(loss, LOSS_ACCENT));
		}

		const struct stand_in next = font_stand_in(character);

		character = next.character;
		loss = worse(loss, next.loss);
	}
}

static struct spelling spell_character(uint32_t character, const struct rom *rom)
{
	struct bitmap bitmap;

	if (character >= RAW_ROM_BASE + FIRST_ROM_CODE &&
	    character <= RAW_ROM_BASE + LAST_ROM_CODE) {
		const uint8_t code = (uint8_t)(character - RAW_ROM_BASE);

		character = rom_character(rom, code);
		return in_rom(character ? character : REPLACEMENT_MARK, code, LOSS_NONE);
	}
	for (;; character = font_stand_in(character).character) {
		const int code = rom_code(rom, character);

		if (code >= 0)
			return in_rom(character, code, LOSS_NONE);
		if (font_draw(character, &bitmap))
			break;
	}

	struct spelling spelling = spell_with_rom(character, rom);

	spelling.drawn_character = character;
	spelling.bitmap = bitmap;
	return spelling;
}

static bool every_row_is(const struct bitmap *bitmap, uint8_t dots)
{
	return bitmap->rows[0] == dots &&
	       memcmp(bitmap->rows, bitmap->rows + 1, CELL_HEIGHT - 1) == 0;
}

static struct spelling spell_bitmap(const struct cell *cell, const struct rom *rom)
{
	struct bitmap bitmap;

	for (int row = 0; row < CELL_HEIGHT; row++)
		bitmap.rows[row] = cell->bitmap.rows[row] & ALL_DOTS;

	/* Only of these two do we know the ROM's dots for certain. */
	if (every_row_is(&bitmap, 0) && rom_code(rom, ' ') >= 0)
		return in_rom(' ', rom_code(rom, ' '), LOSS_NONE);
	if (every_row_is(&bitmap, ALL_DOTS) && rom_code(rom, FULL_BLOCK) >= 0)
		return in_rom(FULL_BLOCK, rom_code(rom, FULL_BLOCK), LOSS_NONE);

	struct spelling spelling = spell_character(cell->character, rom);

	spelling.drawn_character =
		spelling.loss ? spelling.drawn_character : spelling.rom_character;
	spelling.loss = spelling.rom_character == REPLACEMENT_MARK ? LOSS_ALL : LOSS_DETAIL;
	spelling.bitmap = bitmap;
	return spelling;
}

struct spelling spell_cell(const struct cell *cell, const struct rom *rom)
{
	if (cell->is_bitmap)
		return spell_bitmap(cell, rom);
	return spell_character(cell->character ? cell->character : ' ', rom);
}
