/* The words of a line, and the quoting that keeps any text one word. */
#ifndef PROTOCOL_WORDS_H
#define PROTOCOL_WORDS_H

#include "protocol/buffer.h"

enum words_error {
	WORDS_OPEN_QUOTE = -1,
	WORDS_LAST_BACKSLASH = -2,
	WORDS_TOO_MANY = -3,
};

/* Splits line in place, undoing quotes and escapes. Returns the count, or a words_error. */
int words_split(char *line, char **words, int max_words);

/* Appends a space and then text, quoted so that words_split() gives it back as one word. */
void words_add(struct buffer *line, const char *text);

/* In words that alternate between a key and its value: the value of key, or NULL. */
const char *words_value(char *const *words, int count, const char *key);

#endif
