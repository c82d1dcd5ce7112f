/* Holds each client, each user and the whole daemon to protocol/limits.h. */
#ifndef DAEMON_CLIENT_QUOTA_H
#define DAEMON_CLIENT_QUOTA_H

#include <stddef.h>

struct client;

enum resource {
	RESOURCE_MEMORY, /* bytes alone, without an object */
	RESOURCE_CLIENTS,
	RESOURCE_SCREENS,
	RESOURCE_WIDGETS,
	RESOURCE_GLYPHS,
	RESOURCE_MENU_ITEMS,
	RESOURCE_KEYS,
	RESOURCE_KINDS
};

struct usage {
	size_t of[RESOURCE_KINDS];
};

/* The limit that a client last ran into. The format takes whose, limit and what. */
#define REFUSAL_FORMAT "%s may have at most %zu %s"
struct refusal {
	const char *what, *whose;
	size_t limit;
};

/*
 * Charges for one object and its bytes: 0, or -EDQUOT with client->refusal set. A NULL client is
 * the daemon, which is not charged.
 */
int quota_take(struct client *client, enum resource resource, size_t bytes);
void quota_return(struct client *client, enum resource resource, size_t bytes);

/* For memory that changes its size. Shrinking never fails. */
int quota_resize(struct client *client, size_t old_bytes, size_t new_bytes);

/* Zeroed memory, charged likewise. NULL with errno EDQUOT or ENOMEM. */
void *quota_alloc(struct client *client, enum resource resource, size_t bytes);
void quota_free(struct client *client, enum resource resource, void *memory, size_t bytes);

#endif
