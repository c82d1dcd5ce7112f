#include "daemon/client/client.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/client/batch.h"
#include "daemon/client/keys.h"
#include "daemon/client/observe.h"
#include "daemon/menu/menu.h"
#include "daemon/screen/glyph.h"
#include "daemon/server.h"
#include "protocol/limits.h"

enum {
	IDLE_OUTPUT_CAPACITY = 1024
};

static struct user *find_or_add_user(struct server *server, uid_t id)
{
	struct user *user;

	LIST_FOREACH(user, &server->users, link) {
		if (user->id == id)
			return user;
	}
	user = calloc(1, sizeof(*user));
	if (user) {
		user->id = id;
		LIST_INSERT_HEAD(&server->users, user, link);
	}
	return user;
}

static void drop_if_unused(struct user *user)
{
	if (user->usage.of[RESOURCE_CLIENTS] == 0) {
		LIST_REMOVE(user, link);
		free(user);
	}
}

struct client *client_new(struct server *server, uid_t user, struct refusal *refusal)
{
	struct client *client = calloc(1, sizeof(*client));

	if (!client)
		return NULL;
	client->server = server;
	client->user = find_or_add_user(server, user);

	const int error = client->user ? quota_take(client, RESOURCE_CLIENTS, 0) : -ENOMEM;

	if (error) {
		*refusal = client->refusal;
		if (client->user)
			drop_if_unused(client->user);
		free(client);
		errno = -error;
		return NULL;
	}
	TAILQ_INSERT_TAIL(&server->clients, client, link);
	return client;
}

static size_t name_size(const char *name)
{
	return name ? strlen(name) + 1 : 0;
}

void client_finish(struct client *client)
{
	if (client->is_finished)
		return;
	client->is_finished = true;
	observe_forget(client);
	menus_drop_client(client->server->menus, client);
	for (struct screen *screen; (screen = index_any(&client->screens));)
		screen_free(screen);
	keys_release_all(client);
	glyphs_clear(&client->glyphs, client);
	batch_discard(client);
	quota_free(client, RESOURCE_MEMORY, client->name, name_size(client->name));
	client->name = NULL;
}

static void release_output(struct client *client)
{
	client->server->queued_bytes -= client->output.capacity;
	buffer_release(&client->output);
}

void client_free(struct client *client)
{
	struct server *server = client->server;

	client_finish(client);
	if (client->is_ready)
		TAILQ_REMOVE(&server->ready, client, ready_link);
	TAILQ_REMOVE(&server->clients, client, link);
	buffer_release(&client->input);
	release_output(client);
	quota_return(client, RESOURCE_CLIENTS, 0);
	drop_if_unused(client->user);
	free(client);
}

int client_set_name(struct client *client, const char *name)
{
	char *copy = strdup(name);
	const int error =
		copy ? quota_resize(client, name_size(client->name), name_size(copy)) : -ENOMEM;

	if (error) {
		free(copy);
		return error;
	}
	free(client->name);
	client->name = copy;
	menus_client_renamed(client->server->menus, client);
	return 0;
}

void client_wake(struct client *client)
{
	if (!client->is_ready) {
		client->is_ready = true;
		TAILQ_INSERT_TAIL(&client->server->ready, client, ready_link);
	}
}

static size_t allowance(const struct server *server)
{
	return server->queued_bytes < LIMIT_ALL_QUEUED_BYTES ? LIMIT_QUEUED_REPLY_BYTES
							     : LIMIT_CROWDED_REPLY_BYTES;
}

bool client_is_stalled(const struct client *client)
{
	return !client->is_deaf && client->output.length >= allowance(client->server);
}

/* Only the others' queues count, so that a long reply does not cut itself short. */
size_t client_room(const struct client *client)
{
	const size_t others = client->server->queued_bytes - client->output.capacity;
	const bool may_overshoot = !client->is_deaf && others < LIMIT_ALL_OVERSHOOT_BYTES;
	const size_t most = may_overshoot ? LIMIT_OVERSHOOT_BYTES : allowance(client->server);

	return client->is_finished || client->output.length > most ? 0
								   : most - client->output.length;
}

void client_send(struct client *client, const char *line, size_t length)
{
	struct buffer *output = &client->output;
	const struct buffer before = *output;

	if (client_room(client) == 0)
		return;
	buffer_append(output, line, length);
	buffer_append(output, "\n", 1);
	if (output->failed) {
		buffer_truncate(output, before.length);
		output->failed = true; /* the client has lost count, so its transport ends it */
	}
	client->server->queued_bytes += output->capacity - before.capacity;
	client_wake(client);
}

void client_send_buffer(struct client *client, struct buffer *line)
{
	if (line->failed) {
		client->output.failed = true;
		client_wake(client);
	} else {
		client_send(client, buffer_text(line), line->length);
	}
	buffer_release(line);
}

void client_event(struct client *client, const char *format, ...)
{
	struct buffer line = { 0 };
	va_list args;

	va_start(args, format);
	buffer_vprintf(&line, format, args);
	va_end(args);
	for (char *end = line.memory; end && (end = strpbrk(end, "\r\n"));)
		*end = ' ';
	client_send_buffer(client, &line);
}

void client_output_taken(struct client *client, size_t length)
{
	struct buffer *output = &client->output;

	buffer_consume(output, length);
	if (output->length > 0 || output->failed)
		return;
	if (output->capacity > IDLE_OUTPUT_CAPACITY)
		release_output(client);
	observe_output_drained(client);
}
