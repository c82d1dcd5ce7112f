/*
 * Programs' uses of the shared library, against a real clcdd with a blank 20x4 panel.
 * tests/e2e/test_library.py runs each SCENARIO() in a process of its own.
 */
#ifndef TESTS_LIBRARY_SCENARIO_H
#define TESTS_LIBRARY_SCENARIO_H

#include <clcd.h>
#include <errno.h>

#include "tests/unit/complaints.h"

#define SCENARIO(name)                                                                             \
	static void name(void);                                                                    \
	__attribute__((constructor)) static void offer_##name(void)                                \
	{                                                                                          \
		offer_scenario(#name, name);                                                       \
	}                                                                                          \
	static void name(void)

#define OK(call) assert_string_equal((call) == 0 ? "" : clcd_error(lcd), "")
#define EXPECT_ROWS(rows) assert_string_equal(panel_rows(), rows)

/* Waits for the events, then compares them with "TYPE [DATA] [TEXT] [NUMBER];" for each. */
#define EXPECT_EVENTS(events) assert_string_equal(take_events(events), events)

/* Connected, with a handler that notes events. Objects' data, if set, must be strings. */
extern struct clcd *lcd;

void offer_scenario(const char *name, void (*run)(void));

/* Has the test do something, such as "kill", and waits until it has. */
void order(const char *what);

/* Kills and restarts the daemon, and only dispatches until the library has found it. */
void restart_daemon(void);

/* These last until they are next called. Rows are joined by '|', without trailing blanks. */
const struct clcd_snapshot *panel(void);
const char *panel_rows(void);
const char *panel_dots(void);
const char *take_events(const char *expected);
void drop_events(void);

/* These fail the scenario rather than return NULL. */
struct clcd_screen *new_screen(const char *name);
struct clcd_widget *new_widget(struct clcd_screen *screen, enum clcd_widget_type type, int col,
			       int row, int cols, int rows);
struct clcd_widget *new_text(struct clcd_screen *screen, const char *text);
struct clcd_item *new_item(struct clcd_item *parent, enum clcd_item_type type, const char *label);

#endif
