#include "client/lcdctl/permission.h"

#include <grp.h>
#include <limits.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "client/lcdctl/failure.h"

const char *name_of_user(uid_t user, struct account_name *name)
{
	const struct passwd *account = getpwuid(user);

	if (account)
		snprintf(name->text, sizeof(name->text), "%s", account->pw_name);
	else
		snprintf(name->text, sizeof(name->text), "%ju", (uintmax_t)user);
	return name->text;
}

/* Shortens path to what bars the way: the socket, or a folder above it. */
static bool find_obstacle(char *path, struct stat *file)
{
	while (stat(path, file) < 0) {
		char *slash = strrchr(path, '/');

		if (!slash || slash == path)
			return false;
		*slash = '\0';
	}
	return true;
}

static bool is_listed(const struct group *group, const char *user)
{
	for (char *const *member = group->gr_mem; *member; member++)
		if (strcmp(*member, user) == 0)
			return true;
	return false;
}

int explain_permission(const struct clcd *clcd)
{
	struct account_name user, owner;
	char path[PATH_MAX];
	struct stat file;

	snprintf(path, sizeof(path), "%s", clcd_address(clcd));
	if (!find_obstacle(path, &file) || access(path, S_ISDIR(file.st_mode) ? X_OK : W_OK) == 0)
		return fail(EXIT_DENIED, "%s; check --socket or $CLCD_SOCKET", clcd_error(clcd));

	const struct group *group = getgrgid(file.st_gid);
	const bool admits_group = file.st_mode & (S_ISDIR(file.st_mode) ? S_IXGRP : S_IWGRP);

	name_of_user(geteuid(), &user);
	if (!group || !admits_group || file.st_gid == 0 || file.st_uid == geteuid())
		return fail(EXIT_DENIED,
			    "permission denied: %s belongs to %s and has mode %04o; use sudo, or "
			    "have it opened to a group that %s is in",
			    path, name_of_user(file.st_uid, &owner), file.st_mode & 07777U,
			    user.text);
	if (is_listed(group, user.text))
		return fail(EXIT_DENIED,
			    "permission denied: %s joined the group %s after this login; log in "
			    "again, or run 'newgrp %s'",
			    user.text, group->gr_name, group->gr_name);
	return fail(EXIT_DENIED,
		    "permission denied: %s is for the group %s; run 'sudo usermod -aG %s %s', then "
		    "log in again",
		    path, group->gr_name, group->gr_name, user.text);
}
