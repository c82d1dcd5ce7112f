#include "client/dash/layout.h"

#include <string.h>

#include "client/dash/cells.h"

enum {
	LEAST_SCROLLER_WIDTH = 5,
	MAX_ROW_BYTES = 3000 /* quoted, it still fits a line of the protocol */
};

struct part {
	const struct field *field;
	struct buffer text;
	double number;
	int width;
	bool is_drawn; /* a graph with something to draw */
	bool scrolls;
};

static bool is_graph(const struct field *field)
{
	return field->shape >= SHAPE_BAR;
}

static bool is_text(const struct field *field)
{
	return field->type == TYPE_ANY || field->type == TYPE_WORDS;
}

/* Leaves only what big digits can draw, with bare colons. False if that would lose something. */
static bool make_big(struct buffer *text)
{
	struct buffer digits = { 0 };
	const char *rest = buffer_text(text);

	for (; *rest && strchr("0123456789:.- ", *rest);
	     rest += *rest == ':' ? strlen(CLCD_PLAIN_COLON) : 1)
		buffer_append(&digits, rest, 1);

	const bool is_whole = !*rest;

	if (is_whole) {
		buffer_truncate(text, 0);
		buffer_add(text, buffer_text(&digits));
	}
	buffer_release(&digits);
	return is_whole;
}

/* Fills in the part's content, and the least width that it wants. */
static void measure(struct part *part, const char *placeholder)
{
	const struct field *field = part->field;
	bool is_present = false;

	if (field->shape == SHAPE_FILL)
		return;
	if (field->shape == SHAPE_BAR || field->shape == SHAPE_SPARK) {
		is_present = field_number(field, &part->number);
		part->is_drawn = is_present;
	} else if (field->source) {
		is_present = field_format(field, &part->text);
		part->is_drawn = is_present && field->shape == SHAPE_BIG && make_big(&part->text);
	}
	if (!is_present)
		buffer_add(&part->text, field->text ? field->text : placeholder);

	const int cells = cells_count(buffer_text(&part->text));

	/* A number that is cut would be another number. */
	if (is_graph(field))
		part->width = field->width ? field->width : 1;
	else if (field->width && (is_text(field) || cells < field->width))
		part->width = field->width;
	else
		part->width = cells;
}

static bool stretches(const struct part *part, bool as_graph)
{
	return as_graph ? is_graph(part->field) && !part->field->width
			: part->field->shape == SHAPE_FILL;
}

/* Shares spare cells among the graphs without a width, or the gaps. False if there are none. */
static bool stretch(struct part *parts, size_t count, int spare, bool graphs)
{
	int takers = 0;

	for (size_t i = 0; i < count; i++)
		takers += stretches(&parts[i], graphs);
	for (int i = 0, left = takers; left > 0; i++) {
		if (stretches(&parts[i], graphs)) {
			const int share = spare / left--;

			parts[i].width += share;
			spare -= share;
		}
	}
	return takers > 0;
}

/* Lets the longest text value scroll, so that its label stays put. False if that is no help. */
static bool squeeze(struct part *parts, size_t count, int excess)
{
	struct part *longest = NULL;

	for (struct part *part = parts; part < parts + count; part++)
		if (part->field->source && part->field->shape == SHAPE_TEXT &&
		    !part->field->width && is_text(part->field) &&
		    (!longest || part->width > longest->width))
			longest = part;
	if (!longest || longest->width - excess < LEAST_SCROLLER_WIDTH)
		return false;
	longest->width -= excess;
	longest->scrolls = true;
	return true;
}

static int indent_for(enum clcd_align align, int spare)
{
	return align == CLCD_ALIGN_RIGHT ? spare : align == CLCD_ALIGN_CENTER ? spare / 2 : 0;
}

static void add_padded(struct buffer *out, const char *text, int width, enum clcd_align align)
{
	const int cells = cells_count(text);
	const int spare = width > cells ? width - cells : 0, before = indent_for(align, spare);
	const size_t length = cells_prefix(text, width);

	if (out->length + length + (size_t)spare <= MAX_ROW_BYTES)
		buffer_printf(out, "%*s%.*s%*s", before, "", (int)length, text, spare - before, "");
}

static void place(struct row_layout *layout, struct part *parts, size_t count, int col, bool fits)
{
	struct inset *next_graph = layout->insets;

	buffer_printf(&layout->text, "%*s", col, "");
	for (struct part *part = parts; part < parts + count; col += part++->width) {
		struct inset *inset =
			is_graph(part->field) ? next_graph++ : &layout->insets[INSET_SCROLLER];

		if (fits && (part->is_drawn || part->scrolls)) {
			*inset = (struct inset){ part->field, col, part->width, part->text,
						 part->number };
			part->text = (struct buffer){ 0 };
		} else if (part->field->shape == SHAPE_BIG && !fits) {
			part->width = cells_count(buffer_text(&part->text));
		}
		add_padded(&layout->text, buffer_text(&part->text), part->width,
			   part->field->align);
		buffer_release(&part->text);
	}
}

void layout_row(struct row_layout *layout, const struct template *template, int cols,
		enum clcd_align align, const char *placeholder)
{
	struct part parts[TEMPLATE_MAX_FIELDS];
	const size_t count = template->count;
	int spare = cols, indent = 0;
	bool fits = true;

	*layout = (struct row_layout){ 0 };
	for (size_t i = 0; i < count; i++) {
		parts[i] = (struct part){ .field = &template->fields[i] };
		measure(&parts[i], placeholder);
		if (parts[i].field->shape == SHAPE_FILL)
			parts[i].width = i > 0 && i + 1 < count;
		spare -= parts[i].width;
	}
	if (spare < 0)
		fits = squeeze(parts, count, -spare);
	else if (!stretch(parts, count, spare, true) && !stretch(parts, count, spare, false))
		indent = indent_for(align, spare);
	place(layout, parts, count, indent, fits);
}

void layout_release(struct row_layout *layout)
{
	buffer_release(&layout->text);
	for (size_t i = 0; i < INSET_COUNT; i++)
		buffer_release(&layout->insets[i].text);
}
