/* The kept screen that show, alert, progress and tail write to. */
#ifndef CLIENT_LCDCTL_KEPT_H
#define CLIENT_LCDCTL_KEPT_H

#include "client/lcdctl/request.h"
#include "protocol/buffer.h"
#include "protocol/limits.h"

enum {
	NO_BAR = -1,
	MAX_KEPT_IDS = LIMIT_KEPT_SCREENS
};

/* The ids of user's kept screens, borrowed from list and ended by NULL. Returns their number. */
size_t kept_ids_of(const struct clcd_info *list, uid_t user, const char *ids[MAX_KEPT_IDS + 1]);

/* clcd_kept_new(), for the user that the request names. */
struct clcd_kept *kept_new(const struct request *request, const char *id);

/* The rest return 0, or the exit status after a complaint. */

/* Joins the operands from first on, and any standard input among them, as plain rows. */
int kept_gather(const struct request *request, int first, struct buffer *text);

/* Connects, and applies the request's options. The caller frees *kept in any case. */
int kept_open(struct request *request, struct clcd_kept **kept);

/* Waits for the glass, unless the request says not to. */
int kept_wait(const struct request *request, struct clcd_kept *kept);

/* Gathers the operands from first on, opens, shows and waits. */
int kept_show_once(struct request *request, int first, int permille);

#endif
