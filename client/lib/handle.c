#include "client/lib/handle.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "client/lib/call.h"
#include "client/lib/item.h"
#include "client/lib/screen.h"
#include "client/lib/wire.h"
#include "protocol/errors.h"
#include "protocol/limits.h"
#include "protocol/utf8.h"
#include "protocol/words.h"

enum {
	DEFAULT_TIMEOUT = 10000
};

/* Cuts text that is too long between two characters. */
static void store_error(struct clcd *clcd, const char *text)
{
	const size_t length = utf8_fit(text, sizeof(clcd->error) - 1);

	memcpy(clcd->error, text, length);
	clcd->error[length] = '\0';
}

int handle_fail(struct clcd *clcd, int number, const char *format, ...)
{
	struct buffer raw = { 0 };
	struct buffer printable = { 0 };
	va_list args;

	va_start(args, format);
	buffer_vprintf(&raw, format, args);
	va_end(args);
	utf8_add_printable(&printable, buffer_text(&raw), sizeof(clcd->error));
	store_error(clcd, printable.length ? buffer_text(&printable) : strerror(number));
	buffer_release(&raw);
	buffer_release(&printable);
	errno = number;
	return -number;
}

int handle_no_memory(struct clcd *clcd)
{
	return handle_fail(clcd, ENOMEM, "out of memory");
}

const char *refusal_reason(const char *line)
{
	const char *text = wire_after(line, "huh?");
	const size_t code = strspn(text, "abcdefghijklmnopqrstuvwxyz-");

	return code > 0 && text[code] == ':' && text[code + 1] == ' ' ? text + code + 2 : text;
}

int handle_refused(struct clcd *clcd, const char *line)
{
	const char *text = wire_after(line, "huh?");

	if (wire_after(text, "Invalid command") || wire_after(text, "Invalid widget type"))
		return handle_fail(clcd, EOPNOTSUPP, "the server is LCDd, and this needs clcdd: %s",
				   text);
	return handle_fail(clcd, protocol_error_errno(text), "%s", refusal_reason(line));
}

struct clcd *clcd_new(void)
{
	struct clcd *clcd = calloc(1, sizeof(*clcd));

	if (!clcd)
		return NULL;
	TAILQ_INIT(&clcd->history);
	clcd->timeout = DEFAULT_TIMEOUT;
	clcd->name = strndup(*program_invocation_short_name ? program_invocation_short_name : "?",
			     LIMIT_ID_BYTES);

	const int result = link_init(&clcd->link);

	if (result < 0 || !clcd->name) {
		clcd_close(clcd);
		errno = result < 0 ? -result : ENOMEM;
		return NULL;
	}
	return clcd;
}

struct clcd *clcd_open(const char *address)
{
	struct clcd *clcd = clcd_new();

	if (!clcd)
		return NULL;

	const int result = clcd_connect(clcd, address);

	if (result < 0) {
		clcd_close(clcd);
		errno = -result;
		return NULL;
	}
	return clcd;
}

void clcd_close(struct clcd *clcd)
{
	if (!clcd)
		return;
	link_release(&clcd->link);
	screens_discard(clcd);
	items_discard(clcd);
	memo_forget_all(clcd, &clcd->glyphs);
	memo_forget_all(clcd, &clcd->keys);
	memo_forget_all(clcd, &clcd->switches);
	buffer_release(&clcd->held);
	buffer_release(&clcd->events);
	free(clcd->name);
	free(clcd);
}

const char *clcd_error(const struct clcd *clcd)
{
	return clcd->error;
}

const char *clcd_address(const struct clcd *clcd)
{
	return clcd->link.endpoint.name;
}

void clcd_set_timeout(struct clcd *clcd, int milliseconds)
{
	clcd->timeout = milliseconds;
}

int clcd_set_name(struct clcd *clcd, const char *name)
{
	if (!name || !*name || strlen(name) > LIMIT_ID_BYTES)
		return handle_fail(clcd, EINVAL, "a name has 1 to %d bytes", LIMIT_ID_BYTES);

	struct buffer line = { 0 };
	char *copy = strdup(name);

	if (!copy)
		return handle_no_memory(clcd);
	buffer_add(&line, "client_set -name");
	words_add(&line, name);

	const int result = call_change(clcd, &line);

	if (!call_took_effect(result)) {
		free(copy);
		return result;
	}
	free(clcd->name);
	clcd->name = copy;
	return result;
}

bool clcd_is_connected(const struct clcd *clcd)
{
	return clcd->link.state == LINK_READY;
}

int clcd_cols(const struct clcd *clcd)
{
	return clcd->link.panel.cols;
}

int clcd_rows(const struct clcd *clcd)
{
	return clcd->link.panel.rows;
}

const char *clcd_version(void)
{
	return PACKAGE_VERSION;
}
