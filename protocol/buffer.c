#include "protocol/buffer.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
	FIRST_CAPACITY = 128
};

const char *buffer_text(const struct buffer *buffer)
{
	return buffer->memory ? buffer->memory + buffer->start : "";
}

/* Room for extra more bytes and a NUL, or NULL. */
static char *reserve(struct buffer *buffer, size_t extra)
{
	if (buffer->failed || extra > SIZE_MAX / 4 - buffer->length) {
		buffer->failed = true;
		return NULL;
	}

	const size_t needed = buffer->length + extra + 1;

	if (buffer->start + needed <= buffer->capacity)
		return buffer->memory + buffer->start + buffer->length;

	/* Moving down must win a fair part of the buffer, or a full queue would move each time. */
	if (needed + buffer->length / 4 > buffer->capacity) {
		const size_t wanted = needed + needed / 2;
		const size_t capacity = wanted < FIRST_CAPACITY ? FIRST_CAPACITY : wanted;
		char *memory = realloc(buffer->memory, capacity);

		if (!memory) {
			buffer->failed = true;
			return NULL;
		}
		buffer->memory = memory;
		buffer->capacity = capacity;
	}
	memmove(buffer->memory, buffer->memory + buffer->start, buffer->length);
	buffer->start = 0;
	return buffer->memory + buffer->length;
}

void buffer_append(struct buffer *buffer, const void *bytes, size_t length)
{
	char *end = reserve(buffer, length);

	if (!end)
		return;
	memcpy(end, bytes, length);
	end[length] = '\0';
	buffer->length += length;
}

void buffer_add(struct buffer *buffer, const char *text)
{
	buffer_append(buffer, text, strlen(text));
}

void buffer_vprintf(struct buffer *buffer, const char *format, va_list args)
{
	va_list measured;

	va_copy(measured, args);
	const int length = vsnprintf(NULL, 0, format, measured);
	va_end(measured);

	char *end = reserve(buffer, length < 0 ? SIZE_MAX : (size_t)length);

	if (!end)
		return;
	vsnprintf(end, (size_t)length + 1, format, args);
	buffer->length += (size_t)length;
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	buffer_vprintf(buffer, format, args);
	va_end(args);
}

void buffer_consume(struct buffer *buffer, size_t length)
{
	buffer->start += length;
	buffer->length -= length;
}

void buffer_truncate(struct buffer *buffer, size_t length)
{
	buffer->length = length;
	buffer->failed = false;
	if (buffer->memory)
		buffer->memory[buffer->start + length] = '\0';
}

void buffer_release(struct buffer *buffer)
{
	free(buffer->memory);
	*buffer = (struct buffer){ 0 };
}

char *buffer_take_line(struct buffer *buffer, size_t *length)
{
	if (!buffer->length)
		return NULL;

	char *line = buffer->memory + buffer->start;
	const size_t end = strcspn(line, "\r\n");

	if (end == buffer->length)
		return NULL;
	line[end] = '\0';
	buffer_consume(buffer, end + 1);
	*length = end;
	return line;
}
