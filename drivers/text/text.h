/* From the bytes that people send to one Unicode character for each cell. */
#ifndef DRIVERS_TEXT_TEXT_H
#define DRIVERS_TEXT_TEXT_H

#include <stddef.h>
#include <stdint.h>

/* Takes no cell. It is kept only after a colon, where it stops a glyph name from starting. */
#define WORD_JOINER UINT32_C(0x2060)

/*
 * Reads length bytes as UTF-8 or, if they are not valid, as Latin-1, and returns one normalised
 * character for each grapheme in a new array that the caller frees. Kana become half-width, so a
 * voiced one gives two. A line feed stays a line feed, a tab becomes a space, and no other control
 * character comes out. There are never more characters than bytes. NULL if memory is short.
 */
uint32_t *text_decode(const char *bytes, size_t length, size_t *count);

#endif
