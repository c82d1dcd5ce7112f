#include <ctype.h>
#include <string.h>

#include "client/lcdctl/commands.h"
#include "client/lcdctl/failure.h"
#include "client/lcdctl/follow.h"
#include "protocol/utf8.h"

enum {
	FULL = 1000
};

struct progress {
	struct buffer text, line;
	int permille;
	bool has_lines, has_value;
};

/* Digits, and a fraction after a point or a comma, whatever the locale. */
static bool take_decimal(const char **text, double *value)
{
	const char *digit = *text;
	double scale = 1;

	for (*value = 0; isdigit((unsigned char)*digit); digit++)
		*value = *value * 10 + (*digit - '0');
	if ((*digit == '.' || *digit == ',') && isdigit((unsigned char)digit[1]))
		for (digit++; isdigit((unsigned char)*digit); digit++)
			*value += (*digit - '0') * (scale /= 10);

	const bool found = digit != *text;

	*text = digit + strspn(digit, " ");
	return found;
}

/* Rounds down, so that 100% means finished. Anything more is FULL + 1. */
static int to_permille(double part, double whole)
{
	return part <= whole ? (int)(part / whole * FULL + 1e-6) : FULL + 1;
}

/* All of text is 42, 42.5% or 3/7. */
static bool parse_value(const char *text, int *permille)
{
	double part, whole = 100;

	text += strspn(text, " ");
	if (!take_decimal(&text, &part))
		return false;
	if (*text == '%') {
		text++;
	} else if (*text == '/') {
		text += 1 + strspn(text + 1, " ");
		if (!take_decimal(&text, &whole) || whole > 1e30)
			return false;
	}
	if (text[strspn(text, " ")] != '\0')
		return false;
	*permille = part == 0 && whole == 0 ? FULL : to_permille(part, whole);
	return true;
}

static bool find_percentage(const char *line, int *permille)
{
	double percent;

	for (const char *next = line; *next;) {
		if (!take_decimal(&next, &percent)) {
			next += *next && !isdigit((unsigned char)*next);
		} else if (*next == '%') {
			*permille = to_permille(percent, 100);
			return true;
		}
	}
	return false;
}

static void take_line(void *data, const char *raw, char end)
{
	struct progress *progress = data;

	(void)end;
	buffer_truncate(&progress->line, 0);
	line_add_plain(&progress->line, raw);

	const char *line = buffer_text(&progress->line);

	/* curl's meter starts as "#    1.5%". */
	if (strncmp(line, "# ", 2) == 0 && !parse_value(line + 2, &(int){ 0 })) {
		buffer_truncate(&progress->text, 0);
		buffer_append(&progress->text, line + 2, utf8_fit(line + 2, LIMIT_KEPT_TEXT_BYTES));
	} else if (parse_value(line, &progress->permille) ||
		   find_percentage(line, &progress->permille)) {
		progress->has_value = true;
	} else if (*line) {
		progress->has_lines = true;
	}
}

static bool compose(const struct line_reader *reader, const struct clcd *clcd,
		    struct content *content)
{
	const struct progress *progress = reader->data;
	int permille = progress->permille;

	(void)clcd;
	/* A meter that starts its lines with CR has not yet ended the newest. */
	find_percentage(buffer_text(&reader->partial), &permille);
	buffer_add(&content->text, buffer_text(&progress->text));
	content->text.failed |= progress->text.failed || progress->line.failed;
	content->permille = permille > FULL ? FULL : permille;
	return true;
}

static int follow(struct request *request)
{
	struct progress progress = { 0 };
	struct line_reader reader = { .handle = take_line, .data = &progress };
	int status = kept_gather(request, 1, &progress.text);

	if (status == 0)
		status = follow_input(request, &reader, compose);
	if (status == 0 && progress.has_lines && !progress.has_value)
		status = fail(EXIT_OTHER, "the input held no percentage; send lines such as 42, "
					  "42%% or 3/7, or use 'lcdctl tail'");
	buffer_release(&progress.text);
	buffer_release(&progress.line);
	return status;
}

int run_progress(struct request *request)
{
	const char *value = request->operand_count ? request->operands[0] : NULL;
	int permille;

	if (!value)
		return follow(request);
	if (!parse_value(value, &permille) || permille > FULL)
		return fail(
			EXIT_USAGE,
			"'%s' is not a percentage; start with 0 to 100, a fraction such as 3/7, "
			"or - for standard input",
			value);
	return kept_show_once(request, 1, permille);
}
