/*
 * Events wait as the lines that brought them, and find their objects only when they are handed
 * out. So an object can be freed at any time.
 */
#ifndef CLIENT_LIB_EVENT_H
#define CLIENT_LIB_EVENT_H

#include <stdbool.h>

struct clcd;

enum queued_kind {
	QUEUED_LINE = 'L',
	QUEUED_CONNECTION = 'C',
	QUEUED_DISCONNECTION = 'D'
};

void event_queue(struct clcd *clcd, enum queued_kind kind, const char *line);

/* If line is an event, notes what it says about the handle's objects, and queues it. */
bool event_take(struct clcd *clcd, const char *line);

#endif
