/* The file that carries kept screens over a restart. With state = none, both calls do nothing. */
#ifndef DAEMON_KEPT_STATE_FILE_H
#define DAEMON_KEPT_STATE_FILE_H

#include "daemon/kept/kept.h"

/* Adds its screens to the store. A file that cannot be read whole is set aside, with a warning. */
void state_file_load(struct kept_store *store);

/* Replaces it atomically. 0, -ENOMEM, or -EIO with a cause. */
int state_file_save(const struct kept_store *store, struct cause *cause);

#endif
