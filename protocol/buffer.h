/* A queue of bytes that grows at the back and is consumed at the front. All zeros is empty. */
#ifndef PROTOCOL_BUFFER_H
#define PROTOCOL_BUFFER_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

struct buffer {
	char *memory;
	size_t start, length, capacity;
	bool failed; /* memory ran out in an append; later ones do nothing until this is cleared */
};

/* The bytes, followed by a NUL. Valid until the next change. */
const char *buffer_text(const struct buffer *buffer);

/* A message can be built with several of these, and failed checked once at the end. */
void buffer_append(struct buffer *buffer, const void *bytes, size_t length);
void buffer_add(struct buffer *buffer, const char *text);
void buffer_printf(struct buffer *buffer, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
void buffer_vprintf(struct buffer *buffer, const char *format, va_list args)
	__attribute__((format(printf, 2, 0)));

void buffer_consume(struct buffer *buffer, size_t length);

/* Keeps the first length bytes, and clears failed. */
void buffer_truncate(struct buffer *buffer, size_t length);

/* Frees the memory, and leaves the buffer empty and usable. */
void buffer_release(struct buffer *buffer);

/*
 * Takes the next whole line, which LF, CR or NUL ends, and returns it without that end; or NULL.
 * The caller may change the line. It is valid until the next append or release.
 */
char *buffer_take_line(struct buffer *buffer, size_t *length);

#endif
