/*
 * The connection: bytes in and out, and finding the daemon again.
 *
 * Commands differ in how many lines they answer with, and errors change the number. So every
 * request ends with a "noop", whose answer marks the end of its replies.
 */
#ifndef CLIENT_LIB_LINK_H
#define CLIENT_LIB_LINK_H

#include <stdint.h>

#include "client/lib/endpoint.h"
#include "protocol/buffer.h"

struct clcd;

enum link_state {
	LINK_UNUSED, /* clcd_connect() has yet to succeed */
	LINK_AWAY,
	LINK_GREETING,
	LINK_READY
};

struct link_panel {
	int cols, rows, cell_width, cell_height;
};

struct link {
	struct endpoint endpoint;
	enum link_state state;
	bool was_ready;
	int loss; /* the errno that ended the last connection */
	int retry_milliseconds;

	int socket;
	int poller; /* an epoll of the socket and these two: */
	int timer;  /* when to dial again */
	int bell;   /* events are waiting */
	bool wants_room;
	struct buffer in, out;

	bool greeted, is_clcdd;
	struct link_panel panel;
	bool is_resized; /* since the last connection, and the program has yet to hear it */

	size_t abandoned;      /* marks to come that nobody waits for; they come first */
	size_t awaited;	       /* marks to come for the call in progress */
	struct buffer replies; /* to that call, each with its LF */
};

/* Returns 0 or -errno. Either way, link_release() undoes it. */
int link_init(struct link *link);
void link_release(struct link *link);

/* Starts a connection and its greeting. Returns 0 or -errno. */
int link_dial(struct clcd *clcd);

/* Closes the connection because of this errno, and plans the next attempt. */
void link_drop(struct clcd *clcd, int cause);

/* Appends whole lines to what will be sent, in as few batches as the daemon's limit allows. */
void link_queue_batch(struct link *link, const char *lines);

/* Sends and receives what can be without waiting. */
void link_pump(struct clcd *clcd);

/* Pumps until the greeting and all marks have come or the link is lost. False if time ran out. */
bool link_settle(struct clcd *clcd, int64_t deadline);

/* Notices a lost daemon, and if one is back, reconnects and puts everything back. */
void link_refresh(struct clcd *clcd, int64_t deadline);

/* Dials if the time for another attempt has come. */
void link_retry_if_due(struct clcd *clcd);

#endif
