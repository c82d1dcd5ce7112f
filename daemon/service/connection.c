#include "daemon/service/connection.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/client/input.h"
#include "daemon/log.h"
#include "protocol/limits.h"

enum {
	INPUT_BYTES = 2 * (LIMIT_LINE_BYTES + 1), /* unrun; the kernel holds the rest */
	READER_PATIENCE_S = 1,
};

struct connection {
	struct connections *all;
	struct client *client;
	int fd;
	struct event *readable, *writable, *patience;
	enum input_state state;
	bool has_hung_up; /* it sends no more, but may still read */
	bool cannot_read; /* its replies are thrown away, but what it has sent still runs */
	bool is_runnable;
	TAILQ_ENTRY(connection) link;
};

void connections_init(struct connections *all, struct event_base *base, struct server *server)
{
	*all = (struct connections){ .base = base, .server = server };
	TAILQ_INIT(&all->runnable);
}

static void set_runnable(struct connection *connection, bool is_runnable)
{
	struct connections *all = connection->all;

	if (is_runnable == connection->is_runnable)
		return;
	connection->is_runnable = is_runnable;
	if (is_runnable) {
		TAILQ_INSERT_TAIL(&all->runnable, connection, link);
		all->runnable_count++;
	} else {
		TAILQ_REMOVE(&all->runnable, connection, link);
		all->runnable_count--;
	}
}

static void connection_close(struct connection *connection)
{
	struct event *const events[] = { connection->readable, connection->writable,
					 connection->patience };

	for (size_t i = 0; i < LENGTH_OF(events); i++) {
		if (events[i])
			event_free(events[i]);
	}
	set_runnable(connection, false);
	client_free(connection->client);
	close(connection->fd);
	free(connection);
}

void connections_close(struct connections *all)
{
	for (struct client *client; (client = TAILQ_FIRST(&all->server->clients));)
		connection_close(client->connection);
}

static void on_readable(evutil_socket_t fd, short what, void *argument)
{
	struct connection *connection = argument;
	struct buffer *input = &connection->client->input;
	char bytes[INPUT_BYTES];
	const ssize_t length = read(fd, bytes, sizeof(bytes) - input->length);

	(void)what;
	if (length < 0 && (errno == EAGAIN || errno == EINTR))
		return;
	connection->has_hung_up = length <= 0;
	if (length > 0)
		buffer_append(input, bytes, (size_t)length);
	else if (input->length > 0)
		buffer_add(input, "\n"); /* the close ends the last line */
	set_runnable(connection, true);
}

static void on_writable(evutil_socket_t fd, short what, void *argument)
{
	const struct connection *connection = argument;

	(void)fd;
	(void)what;
	client_wake(connection->client);
}

static void on_patience_lost(evutil_socket_t fd, short what, void *argument)
{
	struct connection *connection = argument;

	(void)fd;
	(void)what;
	connection->client->is_deaf = true;
	set_runnable(connection, true);
}

void connection_refuse(const struct connections *all, int fd, const char *reason)
{
	char line[160];
	const int length = snprintf(line, sizeof(line), "huh? limit: %.128s\n", reason);

	log_limited(all->server->now_ms, "refused a connection: %s", reason);
	(void)send(fd, line, (size_t)length, MSG_NOSIGNAL); /* the close says enough otherwise */
	close(fd);
}

void connection_open(struct connections *all, int fd, uid_t user)
{
	struct connection *connection = calloc(1, sizeof(*connection));
	struct refusal refusal = { 0 };
	struct client *client = connection ? client_new(all->server, user, &refusal) : NULL;
	char reason[128] = "the daemon is out of memory";

	if (!client) {
		if (refusal.what)
			snprintf(reason, sizeof(reason), REFUSAL_FORMAT, refusal.whose,
				 refusal.limit, refusal.what);
		free(connection);
		connection_refuse(all, fd, reason);
		return;
	}
	client->connection = connection;
	*connection = (struct connection){
		.all = all,
		.client = client,
		.fd = fd,
		.readable = event_new(all->base, fd, EV_READ | EV_PERSIST, on_readable, connection),
		.writable =
			event_new(all->base, fd, EV_WRITE | EV_PERSIST, on_writable, connection),
		.patience = evtimer_new(all->base, on_patience_lost, connection),
	};
	if (!connection->readable || !connection->writable || !connection->patience ||
	    event_add(connection->readable, NULL) < 0) {
		log_limited(all->server->now_ms, "closed a connection: %s", reason);
		connection_close(connection);
	}
}

static void take_turn(struct connection *connection)
{
	struct client *client = connection->client;

	set_runnable(connection, false);
	if (client->input.failed || client->output.failed) {
		log_limited(client->server->now_ms, "closed a connection: out of memory");
		connection->cannot_read = true;
		client_finish(client);
	}
	connection->state = input_run(client);
	if (connection->state == INPUT_WANTED && connection->has_hung_up)
		client_finish(client);
	set_runnable(connection, connection->state == INPUT_LEFT);
	client_wake(client);
}

void connections_run(struct connections *all)
{
	for (size_t turns = all->runnable_count; turns > 0; turns--)
		take_turn(TAILQ_FIRST(&all->runnable));
}

static void send_output(struct connection *connection)
{
	struct client *client = connection->client;
	const struct buffer *output = &client->output;
	ssize_t sent = 0;

	if (output->length == 0)
		return;
	if (!connection->cannot_read)
		sent = send(connection->fd, buffer_text(output), output->length, MSG_NOSIGNAL);
	if (sent < 0 && errno != EAGAIN && errno != EINTR && errno != ENOBUFS && errno != ENOMEM)
		connection->cannot_read = true;
	if (connection->cannot_read) {
		client_output_taken(client, output->length);
	} else if (sent > 0) {
		client->is_deaf = false;
		evtimer_del(connection->patience);
		client_output_taken(client, (size_t)sent);
	}
}

static bool want(struct event *event, bool is_wanted, const struct timeval *timeout)
{
	if (is_wanted == !!event_pending(event, EV_READ | EV_WRITE | EV_TIMEOUT, NULL))
		return true;
	return (is_wanted ? event_add(event, timeout) : event_del(event)) == 0;
}

/* A client that is backed up is not read from. If it still reads nothing, it is taken to be deaf.
 */
static bool await_socket(const struct connection *connection, bool is_stalled)
{
	static const struct timeval patience = { .tv_sec = READER_PATIENCE_S };
	const struct client *client = connection->client;
	const bool has_room = !client->is_finished && client->input.length < INPUT_BYTES;

	return want(connection->readable, has_room && !connection->has_hung_up, NULL) &&
	       want(connection->writable, client->output.length > 0, NULL) &&
	       want(connection->patience, is_stalled, &patience);
}

static void flush(struct connection *connection)
{
	struct client *client = connection->client;

	send_output(connection);
	if (client->is_finished && client->output.length == 0) {
		connection_close(connection);
		return;
	}

	const bool is_stalled = !client->is_deaf && client_is_backed_up(client);

	if (!await_socket(connection, is_stalled && !client->is_finished))
		client->output.failed = true;
	if (client->output.failed || (connection->state == INPUT_BACKED_UP && !is_stalled) ||
	    (connection->state == INPUT_WAITING && client->wait.kind == WAIT_NONE))
		set_runnable(connection, true);
}

void connections_flush(struct connections *all)
{
	for (struct client *client; (client = server_take_ready(all->server));)
		flush(client->connection);
}
