/* The protocol's rule for text: it is UTF-8, and Latin-1 where it is not valid UTF-8. */
#ifndef PROTOCOL_UTF8_H
#define PROTOCOL_UTF8_H

#include <stdint.h>

#include "protocol/buffer.h"

/* Decodes the character at text. Returns its length in bytes, or 0 if it is NUL or not valid. */
size_t utf8_next(const char *text, uint32_t *character);

bool utf8_is_valid(const char *text);
void utf8_add(struct buffer *out, uint32_t character);

/* The length of the longest start of UTF-8 text that has whole characters and at most max bytes. */
size_t utf8_fit(const char *text, size_t max);

/* False for controls, line separators and direction overrides. */
bool utf8_is_printable(uint32_t c);

/*
 * Appends a client's text as valid UTF-8 that can steer no terminal and start no new line in a
 * log: controls and direction overrides become '?'. It stops after max_characters, with "...".
 */
void utf8_add_printable(struct buffer *out, const char *text, size_t max_characters);

#endif
