/* One part of a line: literal text, a gap, or a value with its formats. */
#ifndef CLIENT_DASH_FIELD_H
#define CLIENT_DASH_FIELD_H

#include <clcd.h>

#include "client/dash/source.h"

enum {
	HISTORY_LENGTH = 80
};

enum value_type {
	TYPE_ANY, /* shown as text, but its first number can be used */
	TYPE_NUMBER,
	TYPE_PERCENT,
	TYPE_CELSIUS,
	TYPE_BYTES,
	TYPE_RATE,
	TYPE_SECONDS,
	TYPE_WORDS /* never a number */
};

enum field_shape {
	SHAPE_TEXT,
	SHAPE_FILL,
	SHAPE_BAR,
	SHAPE_SPARK,
	SHAPE_BIG
};

struct history {
	double values[HISTORY_LENGTH]; /* the newest last */
	uint32_t count;		       /* of all that were ever added */
	uint32_t serial;	       /* of the source, at the last one */
	int64_t added_ms;
};

struct field {
	enum field_shape shape;
	struct source *source; /* borrowed; NULL for literal text and gaps */
	char *text;	       /* the literal, or what stands in for a missing value, or NULL */

	int line, word; /* of the reading: the line from 0; the word from 1, or 0 for all */
	enum value_type type;
	double scale;
	int decimals; /* -1 leaves that to the type */
	bool is_bare, is_fahrenheit;

	int width, rows; /* 0 leaves them to the layout */
	enum clcd_align align;
	double min, max;	 /* of a graph; both 0 if it scales itself */
	struct history *history; /* of a sparkline */
};

void field_release(struct field *field);

/* False while the value is missing, or has no number in it. */
bool field_number(const struct field *field, double *number);

/* Appends the value as cells.h's plain text. False, with nothing added, while it is missing. */
bool field_format(const struct field *field, struct buffer *out);

/* Adds a new reading to a sparkline's history, unless the last is under about interval_ms old. */
void field_record(const struct field *field, int64_t now_ms, uint32_t interval_ms);

#endif
