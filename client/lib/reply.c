#include "client/lib/reply.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "client/lib/event.h"
#include "client/lib/handle.h"
#include "client/lib/wire.h"
#include "protocol/errors.h"
#include "protocol/limits.h"
#include "protocol/words.h"

enum {
	MAX_CELLS_A_SIDE = 256,
	MAX_DOTS_A_SIDE = 32,
	MAX_ANSWER_BYTES = 32 * 1024 * 1024
};

static bool is_mark(const char *line)
{
	return strcmp(line, "noop complete") == 0;
}

/* "connect LCDproc 0.5.9 protocol 0.3 lcd wid 20 hgt 4 cellwid 5 cellhgt 8" */
static bool parse_greeting(char *line, struct link *link)
{
	char *words[LIMIT_REPLY_WORDS];
	char *sizes = wire_after(line, "connect") ? strstr(line, " lcd ") : NULL;

	if (!sizes)
		return false;

	const int count = words_split(sizes + strlen(" lcd "), words, LIMIT_REPLY_WORDS);
	struct link_panel read;

	if (!wire_integer(words_value(words, count, "wid"), 1, MAX_CELLS_A_SIDE, &read.cols) ||
	    !wire_integer(words_value(words, count, "hgt"), 1, MAX_CELLS_A_SIDE, &read.rows) ||
	    !wire_integer(words_value(words, count, "cellwid"), 0, MAX_DOTS_A_SIDE,
			  &read.cell_width) ||
	    !wire_integer(words_value(words, count, "cellhgt"), 0, MAX_DOTS_A_SIDE,
			  &read.cell_height))
		return false;
	if (link->was_ready && (read.cols != link->panel.cols || read.rows != link->panel.rows))
		link->is_resized = true;
	link->panel = read;
	return true;
}

static void announce_size(struct clcd *clcd)
{
	char line[48];

	snprintf(line, sizeof(line), "size cols %d rows %d", clcd_cols(clcd), clcd_rows(clcd));
	event_queue(clcd, QUEUED_LINE, line);
	clcd->link.is_resized = false;
}

/* What follows "size" in the event: "cols 20 rows 4". */
static void take_size(struct clcd *clcd, char *rest)
{
	char *words[LIMIT_REPLY_WORDS];
	const int count = words_split(rest, words, LIMIT_REPLY_WORDS);
	struct link_panel read = clcd->link.panel;

	if (wire_integer(words_value(words, count, "cols"), 1, MAX_CELLS_A_SIDE, &read.cols) &&
	    wire_integer(words_value(words, count, "rows"), 1, MAX_CELLS_A_SIDE, &read.rows)) {
		clcd->link.panel = read;
		announce_size(clcd);
	}
}

static int put_everything_back(struct clcd *clcd)
{
	struct link *link = &clcd->link;
	struct buffer lines = { 0 };

	buffer_add(&link->out, "client_set -name");
	words_add(&link->out, clcd->name);
	buffer_add(&link->out, "\n");
	memo_recite(clcd, &lines);

	const bool failed = lines.failed;

	if (!failed)
		link_queue_batch(link, buffer_text(&lines));
	buffer_release(&lines);
	if (failed)
		return -ENOMEM;
	buffer_add(&link->out, "noop\n");
	link->abandoned = 1;

	/* The memos already hold the outcome of an open batch. */
	buffer_truncate(&clcd->held, 0);
	link->state = LINK_READY;
	if (link->was_ready)
		event_queue(clcd, QUEUED_CONNECTION, "");
	if (link->is_resized)
		announce_size(clcd);
	link->was_ready = true;
	return 0;
}

static int take_greeting(struct clcd *clcd, char *line)
{
	struct link *link = &clcd->link;
	const char *refusal = wire_after(line, "huh?");

	if (!link->greeted && refusal) {
		buffer_add(&link->replies, line);
		return -protocol_error_errno(refusal);
	}
	if (!link->greeted) {
		link->greeted = parse_greeting(line, link);
		return link->greeted ? 0 : -EPROTO;
	}
	if (wire_after(line, "success clcdd"))
		link->is_clcdd = true;
	return is_mark(line) ? put_everything_back(clcd) : 0;
}

static int take_line(struct clcd *clcd, char *line)
{
	struct link *link = &clcd->link;

	if (link->state == LINK_GREETING)
		return take_greeting(clcd, line);
	if (wire_after(line, "size")) {
		take_size(clcd, line + strlen("size"));
		return 0;
	}
	if (event_take(clcd, line))
		return 0;
	if (link->abandoned || !link->awaited) {
		if (link->abandoned && is_mark(line))
			link->abandoned--;
		if (wire_after(line, "huh?")) {
			clcd->objections++;
			event_queue(clcd, QUEUED_LINE, line);
		}
		return 0;
	}
	if (is_mark(line) && --link->awaited == 0)
		return 0;
	buffer_printf(&link->replies, "%s\n", line);
	if (link->replies.failed)
		return -ENOMEM;
	return link->replies.length > MAX_ANSWER_BYTES ? -EPROTO : 0;
}

int reply_feed(struct clcd *clcd, const char *bytes, size_t length)
{
	struct buffer *in = &clcd->link.in;
	size_t line_length;

	buffer_append(in, bytes, length);
	if (in->failed)
		return -ENOMEM;
	for (char *line; (line = buffer_take_line(in, &line_length));) {
		const int result = take_line(clcd, line);

		if (result < 0)
			return result;
	}
	return in->length > LIMIT_REPLY_BYTES ? -EPROTO : 0;
}
