/* Sorts what the daemon sends into the greeting, events and replies. */
#ifndef CLIENT_LIB_REPLY_H
#define CLIENT_LIB_REPLY_H

#include <stddef.h>

struct clcd;

/* Takes bytes, split anywhere. Returns 0, or the -errno that must end the connection. */
int reply_feed(struct clcd *clcd, const char *bytes, size_t length);

#endif
