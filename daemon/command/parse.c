#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/command/command.h"
#include "protocol/limits.h"

int32_t parse_prefix(const char *word)
{
	return (int32_t)clamp(strtoll(word, NULL, 10), -INT32_MAX, INT32_MAX);
}

bool parse_integer(const char *word, int base, int64_t min, int64_t max, int64_t *value)
{
	char *end;

	errno = 0;

	const int64_t number = strtoll(word, &end, base);

	if (errno != 0 || end == word || *end != '\0' || number < min || number > max)
		return false;
	*value = number;
	return true;
}

int parse_choice(const char *word, const char *const *choices)
{
	for (int i = 0; choices[i]; i++) {
		if (strcmp(word, choices[i]) == 0)
			return i;
	}
	return -1;
}

bool require_id(struct client *client, const char *id)
{
	if (strlen(id) <= LIMIT_ID_BYTES)
		return true;
	reply_error(client, ERROR_LIMIT, "an id or a name may have at most %d bytes",
		    LIMIT_ID_BYTES);
	return false;
}

int require_choice(struct client *client, const char *word, const char *const *choices)
{
	const int choice = parse_choice(word, choices);
	struct buffer list = { 0 };

	if (choice >= 0)
		return choice;
	for (int i = 0; choices[i]; i++)
		buffer_printf(&list, "%s%s", i == 0 ? "" : choices[i + 1] ? ", " : " or ",
			      choices[i]);
	reply_error(client, ERROR_INVALID, "expected %s, not '%s'", buffer_text(&list), word);
	buffer_release(&list);
	return -1;
}

int require_on_off(struct client *client, const char *word)
{
	static const char *const states[] = { "off", "on", NULL };

	return require_choice(client, word, states);
}

bool require_color(struct client *client, const char *word, int32_t *color)
{
	enum {
		DIGITS = 6
	};

	if (strcmp(word, "open") == 0) {
		*color = COLOR_OPEN;
	} else if (strlen(word) == DIGITS && strspn(word, "0123456789abcdefABCDEF") == DIGITS) {
		*color = (int32_t)strtol(word, NULL, 16);
	} else {
		reply_error(client, ERROR_INVALID, "a colour is RRGGBB in hex, not '%s'", word);
		return false;
	}
	return true;
}

bool require_priority(struct client *client, const char *word, enum priority *priority)
{
	const int32_t number = parse_prefix(word);

	if (number > 0) {
		*priority = number <= 64   ? PRIORITY_FOREGROUND
			    : number < 192 ? PRIORITY_INFO
					   : PRIORITY_BACKGROUND;
		return true;
	}

	const int choice = require_choice(client, word, priority_names);

	if (choice >= 0)
		*priority = (enum priority)choice;
	return choice >= 0;
}

struct screen *require_screen(struct client *client, const char *id)
{
	struct screen *screen = index_find(&client->screens, id);

	if (!screen)
		reply_error(client, ERROR_NOT_FOUND, "this client has no screen '%s'", id);
	return screen;
}
