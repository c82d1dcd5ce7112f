/* Collects the complaints about a file. */
#ifndef TESTS_UNIT_COMPLAINTS_H
#define TESTS_UNIT_COMPLAINTS_H

#include <string.h>

#include "protocol/buffer.h"
#include "tests/unit/unit.h"

/* context is a struct buffer, which gets a line for each. */
static inline void collect_complaint(void *context, const char *message)
{
	buffer_printf(context, "%s\n", message);
}

static inline void assert_contains(const char *text, const char *part)
{
	if (!strstr(text, part))
		fail_msg("\"%s\" is not in \"%s\"", part, text);
}

#endif
