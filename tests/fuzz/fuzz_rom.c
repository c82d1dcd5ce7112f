/* A user's ROM table, and then the same bytes as text to be shown with it. */
#include <stdlib.h>
#include <string.h>

#include "drivers/text/spelling.h"
#include "drivers/text/text.h"
#include "tests/fuzz/fuzz.h"

static void show(const char *text, size_t size, const struct rom *rom)
{
	size_t count;
	uint32_t *characters = text_decode(text, size, &count);

	if (!characters)
		return;
	/* The codes below 0x10 would show another cell's glyph. */
	for (size_t i = 0; i < count; i++)
		if (spell_cell(&(struct cell){ .character = characters[i] }, rom).code < 0x10)
			abort();
	free(characters);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *table = strndup((const char *)data, size);
	struct rom *rom;
	struct cause cause = { .text = "" };
	int line;

	if (!table)
		return 0;
	if (rom_parse(table, &rom, &line, &cause) == 0) {
		show((const char *)data, size, rom);
		rom_free(rom);
	} else if (line < 1 || !cause.text[0] || strpbrk(cause.text, "\033\n")) {
		abort();
	}
	free(table);
	return 0;
}
