#include "daemon/client/batch.h"

#include <string.h>

#include "daemon/command/command.h"
#include "protocol/limits.h"

bool batch_is_open(const struct client *client)
{
	return client->batch.state == BATCH_HOLDING || client->batch.state == BATCH_SPOILT;
}

static struct buffer take_lines(struct client *client)
{
	const struct buffer lines = client->batch.lines;

	quota_return(client, RESOURCE_MEMORY, lines.length);
	client->batch.lines = (struct buffer){ 0 };
	return lines;
}

void batch_discard(struct client *client)
{
	struct buffer lines = take_lines(client);

	buffer_release(&lines);
	client->batch = (struct batch){ 0 };
}

static bool is_batch_end(const char *line)
{
	static const char name[] = "batch_end";

	line += strspn(line, " \t");
	if (strncmp(line, name, sizeof(name) - 1) != 0)
		return false;
	line += sizeof(name) - 1;
	return line[strspn(line, " \t")] == '\0';
}

static int run(struct client *client)
{
	struct buffer lines = take_lines(client);
	size_t length;
	int cost = 1;

	client->batch.state = BATCH_RUNNING;
	for (char *line; !client->is_finished && (line = buffer_take_line(&lines, &length));)
		cost += command_run(client, line);
	buffer_release(&lines);
	batch_discard(client);
	reply_success(client);
	return cost;
}

void batch_refuse_line(struct client *client)
{
	reply_error(client, ERROR_LIMIT, "a batch may have %d bytes, if memory allows",
		    LIMIT_BATCH_BYTES);
	if (--client->batch.count == 0)
		batch_discard(client);
}

static bool keep(struct client *client, const char *line)
{
	struct buffer *lines = &client->batch.lines;
	const size_t before = lines->length;
	const size_t size = strlen(line) + 1;

	if (before + size > LIMIT_BATCH_BYTES || quota_take(client, RESOURCE_MEMORY, size) < 0)
		return false;
	buffer_append(lines, line, size);
	if (!lines->failed)
		return true;
	quota_return(client, RESOURCE_MEMORY, size);
	return false;
}

int batch_hold(struct client *client, const char *line)
{
	struct batch *batch = &client->batch;

	batch->count++;
	if (line && is_batch_end(line)) {
		if (batch->state == BATCH_HOLDING)
			return run(client);
		batch->state = BATCH_REFUSED;
	} else if (batch->state == BATCH_HOLDING && !(line && keep(client, line))) {
		struct buffer lines = take_lines(client);

		buffer_release(&lines);
		batch->state = BATCH_SPOILT;
	}
	return 1;
}
