/* Users, and why a socket refuses one. */
#ifndef CLIENT_LCDCTL_PERMISSION_H
#define CLIENT_LCDCTL_PERMISSION_H

#include <clcd.h>

struct account_name {
	char text[64];
};

/* The login name, or else the number. Returns name->text. */
const char *name_of_user(uid_t user, struct account_name *name);

/* After clcd_connect() gave EACCES. Complains, and returns the exit status. */
int explain_permission(const struct clcd *clcd);

#endif
