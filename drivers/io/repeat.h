/* Turns keys going down and up into key presses. As on a keyboard, the newest one repeats. */
#ifndef DRIVERS_IO_REPEAT_H
#define DRIVERS_IO_REPEAT_H

#include "drivers/io/io.h"

struct repeater {
	struct io_listener listener;
	struct clock *clock;
	int64_t delay_ns, interval_ns;
	const char *held; /* or NULL */
	int64_t deadline_ns;
};

void repeater_init(struct repeater *repeater, const struct io_config *config, struct clock *clock,
		   const struct io_listener *listener);

/*
 * Call when a key changes. The name's address stands for the key, since two may share a name,
 * and must last until it is released.
 */
void repeater_key(struct repeater *repeater, const char *name, bool down);
void repeater_run(struct repeater *repeater);

#endif
