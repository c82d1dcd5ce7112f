/* Small pieces of the protocol's spelling. */
#ifndef CLIENT_LIB_WIRE_H
#define CLIENT_LIB_WIRE_H

#include "client/lib/clcd.h"
#include "protocol/buffer.h"

/* If line starts with these whole words: what follows them and one space. Otherwise NULL. */
const char *wire_after(const char *line, const char *words);

/* False, with value untouched, unless all of text is a decimal number in the range. Takes NULL. */
bool wire_integer(const char *text, int min, int max, int *value);

/* The number in an id of the library's that a space or the end follows, or else 0. */
uint64_t wire_id(const char *text);

/* Appends a space and the number, with a decimal point whatever the caller's locale. */
void wire_add_decimal(struct buffer *line, double value);

/* The protocol's word for a value, or NULL if it is out of range. */
const char *wire_priority(enum clcd_priority priority);
const char *wire_align(enum clcd_align align);
const char *wire_overflow(enum clcd_overflow overflow);
const char *wire_cursor(enum clcd_cursor cursor);

#endif
