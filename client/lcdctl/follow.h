/* Keeping a screen up to date with standard input, however fast that comes. */
#ifndef CLIENT_LCDCTL_FOLLOW_H
#define CLIENT_LCDCTL_FOLLOW_H

#include "client/lcdctl/kept.h"
#include "client/lcdctl/lines.h"

struct content {
	struct buffer text;
	int permille;
};

/* Fills an empty content from the lines so far. Returns false if there is nothing to show yet. */
typedef bool follow_composer(const struct line_reader *reader, const struct clcd *clcd,
			     struct content *content);

/* Runs until the input ends, and outlasts restarts of the daemon. Returns the exit status. */
int follow_input(struct request *request, struct line_reader *reader, follow_composer *compose);

#endif
