/* Lays a template's present values out on one row. */
#ifndef CLIENT_DASH_LAYOUT_H
#define CLIENT_DASH_LAYOUT_H

#include "client/dash/template.h"

/* Something that covers a part of the row: a graph, big digits, or text that scrolls. */
struct inset {
	const struct field *field; /* NULL if this one is not in use */
	int col, width;		   /* col counts from 0 */
	struct buffer text;
	double number;
};

enum {
	/* The insets before this one are the template's graphs, in order. */
	INSET_SCROLLER = TEMPLATE_MAX_GRAPHS,
	INSET_COUNT
};

struct row_layout {
	struct buffer text; /* blank under the insets; wider than the row if it all has to scroll */
	struct inset insets[INSET_COUNT];
};

void layout_row(struct row_layout *layout, const struct template *template, int cols,
		enum clcd_align align, const char *placeholder);
void layout_release(struct row_layout *layout);

#endif
