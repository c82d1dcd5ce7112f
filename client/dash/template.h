/* Line templates: text with {value argument | format | format} in it. */
#ifndef CLIENT_DASH_TEMPLATE_H
#define CLIENT_DASH_TEMPLATE_H

#include "client/dash/catalog.h"

enum {
	TEMPLATE_MAX_FIELDS = 32,
	TEMPLATE_MAX_GRAPHS = 4
};

/* All zeros is an empty line. */
struct template
{
	struct field *fields;
	size_t count;
};

/* These return 0, or -EINVAL with advice. Release the result either way. */
int template_parse(struct template *template, const char *text, struct catalog *catalog,
		   struct conf_advice *advice);
void template_release(struct template *template);

/* Parses the {...} at *text, and moves past it. */
int template_parse_field(struct field *field, const char **text, struct catalog *catalog,
			 struct conf_advice *advice);

/* A number, with a unit that suits the field if it likes: 90%, 1.5G, 2d. */
int template_parse_quantity(const struct field *field, const char *text, double *number,
			    struct conf_advice *advice);

/* strndup() with plain spaces for the no-break ones of text from a web page. */
char *template_copy(const char *text, size_t length);

/* Drops blanks, and then a pair of quotes, from both ends. Returns the new start. */
char *template_unquote(char *text);

#endif
