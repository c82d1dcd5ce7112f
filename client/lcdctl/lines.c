#include "client/lcdctl/lines.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "client/lcdctl/failure.h"
#include "protocol/utf8.h"

enum {
	MAX_LINE_BYTES = 16 * 1024,
	ESCAPE = 0x1b,
	BYTE_ORDER_MARK = 0xfeff
};

/* ECMA-48. text is just after the ESC. */
static const char *skip_escape(const char *text)
{
	if (*text && strchr("]PX^_", *text)) {
		text += strcspn(text, "\a\033");
		return text; /* its terminator is a bell or an escape sequence, and goes as such */
	}

	const char last_middle = *text == '[' ? '?' : '/';

	for (text += *text == '['; *text >= ' ' && *text <= last_middle;)
		text++;
	return text + (*text > last_middle && *text <= '~');
}

void line_add_plain(struct buffer *out, const char *line)
{
	const size_t start = out->length;

	while (*line && !out->failed) {
		uint32_t character = (uint8_t)*line;
		const size_t length = utf8_next(line, &character);

		line += length ? length : 1; /* a stray byte is Latin-1 */
		if (character == ESCAPE)
			line = skip_escape(line);
		else if (character == '\b' && out->length > start)
			buffer_truncate(out, utf8_fit(buffer_text(out), out->length - 1));
		else if (character == '\t')
			buffer_add(out, " ");
		else if (character >= ' ' && character != BYTE_ORDER_MARK)
			utf8_add(out, character);
	}
}

static void end_line(struct line_reader *reader, char end)
{
	if (reader->partial.failed)
		return;
	reader->handle(reader->data, buffer_text(&reader->partial), end);
	buffer_truncate(&reader->partial, 0);
}

void lines_feed(struct line_reader *reader, const char *bytes, size_t length)
{
	for (const char *byte = bytes; byte < bytes + length; byte++) {
		if (*byte == '\n' || *byte == '\r')
			end_line(reader, *byte);
		else if (*byte && reader->partial.length < MAX_LINE_BYTES)
			buffer_append(&reader->partial, byte, 1);
	}
}

void lines_finish(struct line_reader *reader)
{
	if (reader->partial.length > 0)
		end_line(reader, '\n');
	reader->has_ended = true;
}

int lines_read(struct line_reader *reader)
{
	char bytes[16384];
	const ssize_t length = read(STDIN_FILENO, bytes, sizeof(bytes));

	if (length < 0 && errno != EINTR && errno != EAGAIN)
		return fail(EXIT_OTHER, "cannot read standard input: %s", strerror(errno));
	if (length == 0)
		lines_finish(reader);
	else if (length > 0)
		lines_feed(reader, bytes, (size_t)length);
	return reader->partial.failed ? fail_no_memory() : 0;
}
