/* Kept screens as the text of the state file. docs/protocol.md gives the format. */
#ifndef DAEMON_KEPT_STATE_TEXT_H
#define DAEMON_KEPT_STATE_TEXT_H

#include "daemon/kept/kept.h"

/* boot names this run of the monotonic clock; it is empty if that is unknown. */
void state_text_write(const struct kept_store *store, const char *boot, struct buffer *text);

/*
 * Consumes the text, and restores each screen that it can read. Returns 0 if that was all of them;
 * otherwise -EINVAL with the first fault as the cause.
 */
int state_text_read(struct kept_store *store, const char *boot, struct buffer *text,
		    struct cause *cause);

#endif
