/* Text as the panel counts it: one cell for each character, with its accents. */
#ifndef CLIENT_DASH_CELLS_H
#define CLIENT_DASH_CELLS_H

#include "protocol/buffer.h"

/*
 * Appends any bytes as one row of valid UTF-8 that shows as it is: without colour codes and
 * controls, and with colons that start no glyph name. What passes 2000 bytes in out is dropped.
 */
void cells_add_plain(struct buffer *out, const char *bytes, size_t length);

/* These take valid UTF-8. The second gives the bytes that the first cells take. */
int cells_count(const char *text);
size_t cells_prefix(const char *text, int cells);

#endif
