#include "drivers/text/rom_line.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <utf8proc.h>

/* Enough for tables that are typed, and for those that a spreadsheet saves. */
#define SEPARATORS " \t\r,=:\"'"
#define HEX_DIGITS "0123456789abcdefABCDEF"

enum {
	FIRST_CODE = 0x10,
	LAST_CODE = 0xFF,
	MAX_DIGITS = 6,
	MAX_QUOTED = 24,
};

struct word {
	const char *text;
	size_t length; /* 0 at a comment or the end of the line */
};

struct quoted {
	char text[MAX_QUOTED + 1];
};

static struct word word_at(const char *text)
{
	for (;;) {
		text += strspn(text, SEPARATORS);
		/* Tables that are pasted from the web bring no-break spaces. */
		if (strncmp(text, "\u00A0", 2) != 0)
			break;
		text += 2;
	}

	size_t length = 0;

	while (!strchr(SEPARATORS "#;\n", text[length]) && strncmp(text + length, "\u00A0", 2) != 0)
		length++;
	return (struct word){ text, length };
}

static struct word word_after(struct word word)
{
	const char *end = word.text + word.length;

	end += *end == '"';
	if (*end != ';')
		return word_at(end);

	/* Between two fields, and with no space beside it, a semicolon is a spreadsheet's comma. */
	const char *next = end + 1 + (end[1] == '"');

	return word_at(*next == '-' || strncasecmp(next, "U+", 2) == 0 ? next : end);
}

/* The start of a word, safe to print. */
static struct quoted quote(struct word word)
{
	struct quoted quoted = { "" };

	for (size_t i = 0; i < word.length && i < MAX_QUOTED; i++)
		quoted.text[i] =
			(char)(word.text[i] >= ' ' && word.text[i] <= '~' ? word.text[i] : '?');
	return quoted;
}

/* The value of a word that is a prefix and hex digits, or -1. */
static long hex_after(const char *prefix, struct word word)
{
	const size_t skip = strlen(prefix);

	if (word.length <= skip || word.length > skip + MAX_DIGITS ||
	    strncasecmp(word.text, prefix, skip) != 0 ||
	    strspn(word.text + skip, HEX_DIGITS) != word.length - skip)
		return -1;
	return strtol(word.text + skip, NULL, 16);
}

static int read_code(struct word word, struct rom_line *line, struct cause *cause)
{
	const long code = hex_after("0x", word);

	if (code < 0 && word.length == 2 && hex_after("", word) >= 0)
		return cause_set(cause, -EINVAL, "\"%s\" lacks its base; if it is hex, write 0x%s",
				 quote(word).text, quote(word).text);
	if (code < 0)
		return cause_set(cause, -EINVAL,
				 "\"%s\" is not a code such as 0xE1; start a comment with #",
				 quote(word).text);
	if (code < FIRST_CODE || code > LAST_CODE)
		return cause_set(cause, -EINVAL,
				 "%s is not in the ROM, whose codes are 0x10 to 0xFF",
				 quote(word).text);
	line->code = (uint8_t)code;
	return 0;
}

/* Such a word is a mistake, and must not pass for the start of a note. */
static bool resembles_number(struct word word)
{
	return strncasecmp(word.text, "U+", 2) == 0 || strncasecmp(word.text, "0x", 2) == 0 ||
	       (word.length >= 4 && strcspn(word.text, "0123456789") < word.length &&
		(hex_after("", word) >= 0 || hex_after("U", word) >= 0));
}

static int refuse_character(struct word word, struct cause *cause)
{
	int32_t character;

	if (!word.length)
		return cause_set(
			cause, -EINVAL,
			"the code has no character; add one such as U+00E4, or - for none");
	if (utf8proc_iterate((const uint8_t *)word.text, (utf8proc_ssize_t)word.length,
			     &character) == (utf8proc_ssize_t)word.length)
		return cause_set(cause, -EINVAL, "write the character as its code point, U+%04X",
				 (unsigned)character);
	return cause_set(cause, -EINVAL, "\"%s\" is not a code point such as U+00E4",
			 quote(word).text);
}

static int read_character(struct word word, struct rom_line *line, struct cause *cause)
{
	const long character = hex_after("U+", word);

	if (character < 0)
		return refuse_character(word, cause);
	if (!utf8proc_codepoint_valid((int32_t)character) ||
	    utf8proc_category((int32_t)character) == UTF8PROC_CATEGORY_CC)
		return cause_set(
			cause, -EINVAL,
			"%s is not a printable character; write - for a code that has none",
			quote(word).text);
	if (line->count == ROM_LINE_MAX_CHARACTERS)
		return cause_set(cause, -EINVAL, "a code may have at most %d characters",
				 ROM_LINE_MAX_CHARACTERS);
	line->characters[line->count++] = (uint32_t)character;
	return 0;
}

int rom_line_parse(const char *text, struct rom_line *line, struct cause *cause)
{
	struct word word = word_at(text);

	*line = (struct rom_line){ 0 };
	if (!word.length)
		return 0;

	int result = read_code(word, line, cause);

	word = word_after(word);
	if (result < 0 || (word.length == 1 && word.text[0] == '-'))
		return result;
	do {
		result = read_character(word, line, cause);
		word = word_after(word);
	} while (result == 0 && resembles_number(word));
	return result;
}
