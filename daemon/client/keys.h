/* Who has reserved which key, and who gets a press. */
#ifndef DAEMON_CLIENT_KEYS_H
#define DAEMON_CLIENT_KEYS_H

#include "daemon/screen/screen.h"

enum key_claim {
	CLAIM_SHARED,
	CLAIM_EXCLUSIVE,
	CLAIM_OVERRIDE /* exclusive, and the menu gives up the keys that it shares */
};

/* 0, -EBUSY if it is held and either side is exclusive, -EDQUOT or -ENOMEM. */
int keys_reserve(struct client *client, const char *name, enum key_claim claim);

/* Undoes one reservation: as in LCDd, a shared key may be held several times over. */
void keys_release(struct client *client, const char *name);
void keys_release_all(struct client *client);

/* Whether a client has it to itself. */
bool keys_is_exclusive(const struct server *server, const char *name);

/*
 * A screen's own keys, which outrank all others while it shows. All are added, or none. Removal may
 * give -ENOENT.
 */
int keys_add_to_screen(struct screen *screen, char *const *names, int count);
int keys_remove_from_screen(struct screen *screen, const char *name);
void keys_clear_screen(struct screen *screen);

void keys_press(struct server *server, const char *name);

#endif
