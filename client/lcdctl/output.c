#include "client/lcdctl/output.h"

#include <stdio.h>

#include "protocol/utf8.h"

/* Prints something in the character's place and returns true, or leaves it to the caller. */
typedef bool escaper(uint32_t character);

static size_t print_escaped(const char *text, escaper *escape)
{
	const bool is_utf8 = utf8_is_valid(text);
	size_t count = 0;

	for (; *text; count++) {
		uint32_t character = (uint8_t)*text;
		const size_t length = is_utf8 ? utf8_next(text, &character) : 1;

		if (!escape(character)) {
			if (is_utf8 || character < 0x80)
				fwrite(text, 1, length, stdout);
			else
				printf("%c%c", 0xc0 | character >> 6, 0x80 | (character & 0x3f));
		}
		text += length;
	}
	return count;
}

static bool escape_plain(uint32_t character)
{
	if (utf8_is_printable(character))
		return false;
	putchar('?');
	return true;
}

static bool escape_json(uint32_t character)
{
	if (character == '"' || character == '\\')
		printf("\\%c", (int)character);
	else if (!utf8_is_printable(character))
		printf("\\u%04x", character);
	else
		return false;
	return true;
}

static bool escape_xml(uint32_t character)
{
	if (character == '<' || character == '>' || character == '&')
		printf("&#%u;", character);
	else if (character == 0xfffe || character == 0xffff)
		putchar('?');
	else
		return escape_plain(character);
	return true;
}

static bool drop(uint32_t character)
{
	(void)character;
	return true;
}

size_t print_plain(const char *text)
{
	return print_escaped(text, escape_plain);
}

size_t count_characters(const char *text)
{
	return print_escaped(text, drop);
}

void print_json_string(const char *text)
{
	putchar('"');
	print_escaped(text, escape_json);
	putchar('"');
}

void print_xml_text(const char *text)
{
	print_escaped(text, escape_xml);
}
