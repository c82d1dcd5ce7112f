/* "lcdctl dash": status pages, built in or from a user's file. */
#ifndef CLIENT_DASH_DASH_H
#define CLIENT_DASH_DASH_H

struct clcd;

/*
 * Shows the pages of file, or the built-in ones if it is NULL, until SIGTERM or SIGINT. Prints its
 * own errors and returns the exit status. The caller still closes clcd.
 */
int dash_run(struct clcd *clcd, const char *file);

/* Reads file and reports its mistakes. Needs no daemon, runs nothing, returns the exit status. */
int dash_check(const char *file);

#endif
