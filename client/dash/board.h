/* A dashboard at work on a panel of one size: decides what is read, and what is shown. */
#ifndef CLIENT_DASH_BOARD_H
#define CLIENT_DASH_BOARD_H

#include "client/dash/dashboard.h"

enum {
	BOARD_MAX_FDS = CATALOG_MAX_SOURCES * JOB_STREAMS
};

struct board;

/* It borrows all three. NULL after a warning. */
struct board *board_new(struct dashboard *dashboard, struct clcd *clcd,
			const struct source_host *host);

/* Removes its screens. Takes NULL. */
void board_free(struct board *board);

/* Returns when it is next due. Call it also after SIGCHLD, a dispatch or a ready descriptor. */
int64_t board_step(struct board *board, struct moment now);

/* Fills in up to BOARD_MAX_FDS descriptors, and returns how many. */
size_t board_poll_fds(const struct board *board, struct pollfd *fds);

#endif
