#include "daemon/client/quota.h"

#include <errno.h>
#include <stdlib.h>

#include "daemon/server.h"
#include "protocol/limits.h"

enum {
	SCOPES = 3,
	OBJECT_OVERHEAD = 64, /* the allocator's and an index's */
};

static const char *const scope_names[SCOPES] = { "one client", "one user", "the daemon" };

static const struct {
	const char *what;
	size_t most[SCOPES];
} limits[RESOURCE_KINDS] = {
	[RESOURCE_MEMORY] = { "bytes of memory",
			      { LIMIT_CLIENT_MEMORY, LIMIT_USER_MEMORY, LIMIT_MEMORY } },
	[RESOURCE_CLIENTS] = { "clients", { 1, LIMIT_USER_CLIENTS, LIMIT_CLIENTS } },
	[RESOURCE_SCREENS] = { "screens", { LIMIT_CLIENT_SCREENS, LIMIT_USER_SCREENS, SIZE_MAX } },
	[RESOURCE_WIDGETS] = { "widgets", { LIMIT_CLIENT_WIDGETS, LIMIT_USER_WIDGETS, SIZE_MAX } },
	[RESOURCE_GLYPHS] = { "glyphs", { LIMIT_CLIENT_GLYPHS, LIMIT_USER_GLYPHS, SIZE_MAX } },
	[RESOURCE_MENU_ITEMS] = { "menu items",
				  { LIMIT_CLIENT_MENU_ITEMS, LIMIT_USER_MENU_ITEMS, SIZE_MAX } },
	[RESOURCE_KEYS] = { "keys", { LIMIT_CLIENT_KEYS, LIMIT_USER_KEYS, SIZE_MAX } },
};

static size_t *counter(struct client *client, int scope, enum resource resource)
{
	struct usage *const usages[SCOPES] = { &client->usage, &client->user->usage,
					       &client->server->usage };

	return &usages[scope]->of[resource];
}

static bool fits(struct client *client, enum resource resource, size_t amount)
{
	for (int scope = 0; scope < SCOPES; scope++) {
		const size_t most = limits[resource].most[scope];

		if (amount > most - *counter(client, scope, resource)) {
			client->refusal =
				(struct refusal){ limits[resource].what, scope_names[scope], most };
			return false;
		}
	}
	return true;
}

/* A connection itself costs no memory, so that a user at that limit can still get in. */
static size_t cost(enum resource resource, size_t bytes)
{
	return resource == RESOURCE_MEMORY || bytes == 0 ? bytes : bytes + OBJECT_OVERHEAD;
}

int quota_take(struct client *client, enum resource resource, size_t bytes)
{
	const size_t objects = resource != RESOURCE_MEMORY;

	if (!client)
		return 0;
	if (!fits(client, resource, objects) ||
	    !fits(client, RESOURCE_MEMORY, cost(resource, bytes)))
		return -EDQUOT;
	for (int scope = 0; scope < SCOPES; scope++) {
		*counter(client, scope, resource) += objects;
		*counter(client, scope, RESOURCE_MEMORY) += cost(resource, bytes);
	}
	return 0;
}

void quota_return(struct client *client, enum resource resource, size_t bytes)
{
	for (int scope = 0; client && scope < SCOPES; scope++) {
		*counter(client, scope, resource) -= resource != RESOURCE_MEMORY;
		*counter(client, scope, RESOURCE_MEMORY) -= cost(resource, bytes);
	}
}

int quota_resize(struct client *client, size_t old_bytes, size_t new_bytes)
{
	if (new_bytes > old_bytes)
		return quota_take(client, RESOURCE_MEMORY, new_bytes - old_bytes);
	if (new_bytes < old_bytes)
		quota_return(client, RESOURCE_MEMORY, old_bytes - new_bytes);
	return 0;
}

void *quota_alloc(struct client *client, enum resource resource, size_t bytes)
{
	if (quota_take(client, resource, bytes) < 0) {
		errno = EDQUOT;
		return NULL;
	}

	void *memory = calloc(1, bytes);

	if (!memory) {
		quota_return(client, resource, bytes);
		errno = ENOMEM;
	}
	return memory;
}

void quota_free(struct client *client, enum resource resource, void *memory, size_t bytes)
{
	if (memory)
		quota_return(client, resource, bytes);
	free(memory);
}
