/* Moments on the monotonic clock, in milliseconds. */
#ifndef CLIENT_LIB_DEADLINE_H
#define CLIENT_LIB_DEADLINE_H

#include <stdint.h>
#include <time.h>

#define DEADLINE_NEVER INT64_MAX

/* A negative time means never. */
static inline int64_t deadline_in(int milliseconds)
{
	struct timespec now = { 0 };

	if (milliseconds < 0)
		return DEADLINE_NEVER;
	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000 + milliseconds;
}

/* The time that is left, as poll() takes it. */
static inline int deadline_left(int64_t deadline)
{
	if (deadline == DEADLINE_NEVER)
		return -1;

	const int64_t left = deadline - deadline_in(0);

	return left > 0 ? (int)left : 0;
}

#endif
