#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "client/lcdctl/commands.h"
#include "client/lcdctl/failure.h"
#include "client/lcdctl/kept.h"
#include "client/lcdctl/permission.h"

/* The id of a record of the list if it is a kept screen, else NULL. */
static const char *kept_id(const struct clcd_info *list, size_t record, uid_t *owner)
{
	const char *kind = clcd_info_value(list, record, "kind");
	const char *user = clcd_info_value(list, record, "user");

	if (!kind || !user || strcmp(kind, "kept") != 0)
		return NULL;
	*owner = (uid_t)strtoul(user, NULL, 10);
	return clcd_info_value(list, record, "id");
}

size_t kept_ids_of(const struct clcd_info *list, uid_t user, const char *ids[MAX_KEPT_IDS + 1])
{
	size_t count = 0;
	uid_t owner;

	for (size_t i = 0; i < clcd_info_count(list) && count < MAX_KEPT_IDS; i++)
		if ((ids[count] = kept_id(list, i, &owner)) && owner == user)
			count++;
	ids[count] = NULL;
	return count;
}

static int explain_failed_clear(const struct request *request, const char *id, int result,
				const struct clcd_info *list)
{
	const char *ids[MAX_KEPT_IDS + 1];
	struct account_name name;
	uid_t owner;

	if (result == -ENOENT) {
		kept_ids_of(list, request_number(request, OPTION_USER, geteuid()), ids);

		const char *nearest = conf_nearest(id, ids);

		if (nearest)
			return fail(EXIT_OTHER, "there is no kept screen '%s'; did you mean '%s'?",
				    id, nearest);
		return fail(EXIT_OTHER, "there is no kept screen '%s'; see 'lcdctl list'", id);
	}
	for (size_t i = 0; i < clcd_info_count(list); i++) {
		const char *other = kept_id(list, i, &owner);

		if (other && strcmp(other, id) == 0)
			return fail(EXIT_DENIED,
				    "the screen '%s' belongs to %s; only that user or root can "
				    "clear it",
				    id, name_of_user(owner, &name));
	}
	return fail(EXIT_DENIED, "the screen '%s' is not yours; only root can clear it", id);
}

static int clear_one(const struct request *request, const char *id, bool may_be_absent)
{
	struct clcd_kept *kept = kept_new(request, id);
	const int result = kept ? clcd_kept_clear(kept) : -errno;
	const bool is_others = result == -EPERM && !request_has(request, OPTION_USER);

	clcd_kept_free(kept);
	if (result == -ENOENT && may_be_absent)
		return 0;
	if (result != -ENOENT && !is_others)
		return check_call(request->clcd, result);

	struct clcd_info *list = clcd_list(request->clcd);
	const int status = list ? explain_failed_clear(request, id, result, list)
				: check_call(request->clcd, -errno);

	clcd_info_free(list);
	return status;
}

static int clear_all(const struct request *request)
{
	struct clcd_info *list = clcd_list(request->clcd);
	const char *ids[MAX_KEPT_IDS + 1];
	int status = 0;

	if (!list)
		return check_call(request->clcd, -errno);
	kept_ids_of(list, request_number(request, OPTION_USER, geteuid()), ids);
	for (const char **id = ids; *id && status == 0; id++)
		status = clear_one(request, *id, true);
	clcd_info_free(list);
	return status;
}

int run_clear(struct request *request)
{
	const bool all = request_has(request, OPTION_ALL);
	const bool if_exists = request_has(request, OPTION_IF_EXISTS);
	const char *id = request->options[OPTION_ID].text;

	if (all + (id != NULL) + (request->operand_count > 0) > 1)
		return fail(EXIT_USAGE, "clear takes names, --id or --all; give only one of them");

	int status = connect_daemon(request);

	if (status)
		return status;
	if (request->operand_count == 0)
		status = all ? clear_all(request)
			     : clear_one(request, id ? id : "default", !id || if_exists);
	for (int i = 0; i < request->operand_count; i++) {
		const int outcome = clear_one(request, request->operands[i], if_exists);

		status = outcome ? outcome : status;
		if (outcome == EXIT_NO_DAEMON)
			break;
	}
	/* The screens are gone even if the panel is offline, so that is no failure. */
	return status ? status : check_call(request->clcd, clcd_sync(request->clcd));
}
