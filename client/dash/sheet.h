/* As many lines of a page as the panel has rows: one screen of the daemon's, with its widgets. */
#ifndef CLIENT_DASH_SHEET_H
#define CLIENT_DASH_SHEET_H

#include "client/dash/dashboard.h"
#include "client/dash/layout.h"

struct sheet_row {
	struct clcd_widget *text;
	struct clcd_widget *insets[INSET_COUNT]; /* only those on show */
	uint32_t pushed[INSET_COUNT];		 /* how much of its history a sparkline has */
};

struct sheet {
	const struct page *page;
	const struct template *lines;
	int line_count;
	int cols, rows;

	struct clcd_screen *screen;
	struct sheet_row widgets[PAGE_MAX_LINES];
	enum clcd_priority priority;
	bool was_visible;
};

/* Makes a hidden screen for the first five members. Like the others, it returns 0 or -errno. */
int sheet_open(struct sheet *sheet, struct clcd *clcd);
void sheet_close(struct sheet *sheet);

/* Brings the widgets up to date with the readings. */
int sheet_draw(struct sheet *sheet, const char *placeholder);

#endif
