/*
 * Values as people write them, in any letter case. Each parser returns 0, or returns -EINVAL,
 * leaves its result alone and explains: "'10' has no unit; write 10s or 10ms".
 * This file and suggest.c need only libc.
 */
#ifndef CONF_VALUE_H
#define CONF_VALUE_H

#include <stdbool.h>
#include <stdint.h>

#include "conf/suggest.h"

enum {
	CONF_FORMAT_SIZE = 24
};

struct conf_color {
	uint8_t red, green, blue;
};

/* on, yes, true, y or 1; off, no, false, n or 0. */
int conf_parse_bool(const char *text, bool *value, struct conf_advice *advice);

/* Decimal, or hexadecimal after 0x. */
int conf_parse_integer(const char *text, int64_t min, int64_t max, int64_t *value,
		       struct conf_advice *advice);

/* 500ms, 10s, 1.5 min, 2h, 1d, 1h30m; up to 49 days. Only 0 needs no unit. */
int conf_parse_duration(const char *text, uint32_t *milliseconds, struct conf_advice *advice);

/* 0 to 100, with or without %. */
int conf_parse_percent(const char *text, uint8_t *percent, struct conf_advice *advice);

/* A name such as red, #rrggbb, rrggbb or #rgb. */
int conf_parse_color(const char *text, struct conf_color *color, struct conf_advice *advice);

/* One of a list that ends with NULL. Where it has "on" or "off", their synonyms do too. */
int conf_parse_word(const char *text, const char *const *words, int *index,
		    struct conf_advice *advice);

/* 20x4 or 20 x 4, each from 1 to 255. */
int conf_parse_size(const char *text, uint8_t *cols, uint8_t *rows, struct conf_advice *advice);

/* The shortest text that parses to the same. Both return text. */
const char *conf_format_duration(uint32_t milliseconds, char text[CONF_FORMAT_SIZE]);
const char *conf_format_color(struct conf_color color, char text[CONF_FORMAT_SIZE]);

/* Writes the advice, and returns -EINVAL: for parsers of other kinds of value. */
int conf_refuse(struct conf_advice *advice, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

#endif
