/* The listening sockets: those of the config, and those that systemd passes. */
#ifndef DAEMON_SERVICE_LISTENER_H
#define DAEMON_SERVICE_LISTENER_H

#include "daemon/service/connection.h"

struct listeners {
	struct connections *connections;
	LIST_HEAD(, listener) list;
	mode_t socket_mode;
};

/* Takes up any passed sockets. Both calls log why they return false. */
bool listeners_init(struct listeners *all, struct connections *connections, mode_t socket_mode);

/*
 * Goes from what old asked for, which may be NULL, to what settings ask for. After a failure, a
 * call with the two exchanged goes back.
 */
bool listeners_configure(struct listeners *all, const struct server_settings *old,
			 const struct server_settings *settings);

void listeners_close(struct listeners *all);

#endif
