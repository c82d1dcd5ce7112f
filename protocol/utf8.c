#include "protocol/utf8.h"

#include <string.h>

size_t utf8_next(const char *text, uint32_t *character)
{
	static const uint32_t smallest[] = { 0, 1, 0x80, 0x800, 0x10000 };
	const uint8_t *bytes = (const uint8_t *)text;
	const uint8_t lead = bytes[0];

	if ((lead >= 0x80 && lead < 0xc0) || lead >= 0xf8)
		return 0;

	const size_t length = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
	uint32_t value = length == 1 ? lead : lead & (0x7fU >> length);

	for (size_t i = 1; i < length; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		value = value << 6 | (bytes[i] & 0x3fU);
	}
	if (value < smallest[length] || value > 0x10ffff || (value >= 0xd800 && value < 0xe000))
		return 0;
	*character = value;
	return length;
}

bool utf8_is_valid(const char *text)
{
	uint32_t character;

	for (size_t length; (length = utf8_next(text, &character)) > 0;)
		text += length;
	return *text == '\0';
}

void utf8_add(struct buffer *out, uint32_t character)
{
	static const uint8_t lead[] = { 0, 0, 0xc0, 0xe0, 0xf0 };
	const size_t length = character < 0x80	    ? 1
			      : character < 0x800   ? 2
			      : character < 0x10000 ? 3
						    : 4;
	uint8_t bytes[4];

	for (size_t i = length - 1; i > 0; i--) {
		bytes[i] = 0x80 | (character & 0x3f);
		character >>= 6;
	}
	bytes[0] = (uint8_t)(lead[length] | character);
	buffer_append(out, bytes, length);
}

size_t utf8_fit(const char *text, size_t max)
{
	size_t length = strnlen(text, max);

	while (length > 0 && (text[length] & 0xc0) == 0x80)
		length--;
	return length;
}

bool utf8_is_printable(uint32_t c)
{
	const bool control = c < 0x20 || (c >= 0x7f && c < 0xa0);
	const bool breaks_or_turns = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);

	return !control && !breaks_or_turns;
}

void utf8_add_printable(struct buffer *out, const char *text, size_t max_characters)
{
	const bool valid = utf8_is_valid(text);

	for (size_t count = 0; *text && count < max_characters; count++) {
		uint32_t character = (uint8_t)*text;

		text += valid ? utf8_next(text, &character) : 1;
		utf8_add(out, utf8_is_printable(character) ? character : '?');
	}
	if (*text)
		buffer_add(out, "...");
}
