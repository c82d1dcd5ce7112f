/* The system's clocks, which only the service reads. */
#ifndef DAEMON_SERVICE_NOW_H
#define DAEMON_SERVICE_NOW_H

#include <stdint.h>
#include <time.h>

/* For CLOCK_MONOTONIC and CLOCK_REALTIME, which cannot fail. */
static inline int64_t now_us(clockid_t clock)
{
	struct timespec now = { 0 };

	(void)clock_gettime(clock, &now);
	return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

#endif
