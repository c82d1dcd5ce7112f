/* "Did you mean", for sections, keys and words. */
#ifndef CONF_SUGGEST_H
#define CONF_SUGGEST_H

/* One clause or two, for a message: "cause; fix". */
struct conf_advice {
	char text[400];
};

/* Lists of names end with NULL. The name of which word is likely a misspelling, or NULL. */
const char *conf_nearest(const char *word, const char *const *names);

/* Writes "did you mean 'x'?", or else "use a, b or c". Returns advice->text. */
const char *conf_suggest(const char *word, const char *const *names, struct conf_advice *advice);

#endif
