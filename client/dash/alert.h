/* Conditions on values, and the alert that they raise and clear. */
#ifndef CLIENT_DASH_ALERT_H
#define CLIENT_DASH_ALERT_H

#include "client/dash/template.h"

enum comparison {
	COMPARE_BELOW = 1 << 0,
	COMPARE_EQUAL = 1 << 1,
	COMPARE_ABOVE = 1 << 2,
	COMPARE_MISSING = 1 << 3
};

/* All zeros is no condition. */
struct condition {
	struct field field;
	unsigned holds_when; /* enum comparison bits */
	bool tests_presence;
	char *text; /* what it is compared with; NULL if that is number */
	double number;
};

struct alert {
	struct condition when, until;
	uint32_t patience_ms; /* how long a change must last */
	int64_t hold_ms;      /* how long it keeps the panel to itself, or DASH_NEVER */

	bool is_raised, is_changing;
	int64_t raised_ms, changing_ms;
};

/* Parses "{temp} > 75". Returns 0, or -EINVAL with advice. alert_release() frees it. */
int condition_parse(struct condition *condition, const char *text, struct catalog *catalog,
		    struct conf_advice *advice);
void alert_release(struct alert *alert);

/* Raises or clears it by the newest readings. Returns when time alone could change something. */
int64_t alert_step(struct alert *alert, int64_t now_ms);

/* Whether it is raised, and still outranks the pages. */
bool alert_is_urgent(const struct alert *alert, int64_t now_ms);

#endif
