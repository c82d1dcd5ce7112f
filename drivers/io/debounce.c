#include "drivers/io/debounce.h"

bool debounce_settle(struct debouncer *debouncer, bool level)
{
	const bool changed = level != debouncer->level;

	debouncer->level = level;
	debouncer->unsettled = false;
	return changed;
}

bool debounce_edge(struct debouncer *debouncer, const struct gpio_edge *edge, int64_t period_ns,
		   int64_t now_ns)
{
	/* Two like edges mean that one between them was lost, at an unknown time. */
	const bool lasted = debouncer->unsettled && edge->level != debouncer->last.level &&
			    edge->stamp_ns - debouncer->last.stamp_ns >= period_ns;
	const bool changed = lasted && debounce_settle(debouncer, debouncer->last.level);

	debouncer->unsettled = true;
	debouncer->last = *edge;
	debouncer->settle_ns = now_ns + period_ns;
	return changed;
}
