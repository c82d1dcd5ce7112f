/*
 * The simulated panel on standard output, and its keys on standard input. In a terminal the panel
 * keeps the bottom lines while everything else scrolls above it. Elsewhere each new picture is
 * printed as plain text. A reader that has gone away is no failure of the panel.
 */
#ifndef DRIVERS_SIM_TERMINAL_H
#define DRIVERS_SIM_TERMINAL_H

#include "drivers/sim/view.h"

struct terminal;

/* NULL if memory is short. */
struct terminal *terminal_open(void);

/* Leaves the terminal as it was found. Takes NULL. */
void terminal_close(struct terminal *terminal);

/* Prints nothing unless the view or the size of the window has changed. */
void terminal_show(struct terminal *terminal, const struct view *view);

/* -1 if there is no keyboard. When it is readable, take keys until NULL. */
int terminal_keys_fd(const struct terminal *terminal);
const char *terminal_key(struct terminal *terminal);

#endif
