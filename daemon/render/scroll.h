/* How far something has scrolled at a given time, and when it next moves. */
#ifndef DAEMON_RENDER_SCROLL_H
#define DAEMON_RENDER_SCROLL_H

#include <stdint.h>

struct pace {
	int64_t step_ms;  /* 0: it stays at the start */
	int32_t stride;	  /* cells a step; at least 1 */
	int64_t dwell_ms; /* at each end; at least a step */
};

struct scroll {
	int32_t offset;
	int64_t changes_in_ms;
};

/* From LCDproc's speed: ticks a step or, if negative, cells a tick. */
struct pace pace_of_speed(int32_t speed);
struct pace pace_of_step(int64_t step_ms);

/* The same, resting at each end for that many steps or pause_ms, whichever is longer. */
struct pace pace_resting(struct pace pace, int steps, int64_t pause_ms);

/* From 0 to overhang, and back the same way. Still if overhang is not above 0. */
struct scroll scroll_swing(struct pace pace, int32_t overhang, int64_t elapsed_ms);

/* From 0 to overhang, then a jump to 0. Likewise. */
struct scroll scroll_pass(struct pace pace, int32_t overhang, int64_t elapsed_ms);

/* The time up to that jump; 0 if it is still. */
int64_t scroll_pass_ms(struct pace pace, int32_t overhang);

/* Round and round a ring of length cells, which is at least 1. */
struct scroll scroll_loop(struct pace pace, int32_t length, int64_t elapsed_ms);

#endif
