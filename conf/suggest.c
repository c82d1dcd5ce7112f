#include "conf/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum {
	MAX_COMPARED = 32
};

/* Case and separators do not count as differences. Returns the length. */
static size_t fold(const char *word, char folded[MAX_COMPARED + 1])
{
	size_t length = 0;

	for (; *word && length < MAX_COMPARED; word++)
		if (!strchr("-_ ", *word))
			folded[length++] = (char)tolower((unsigned char)*word);
	folded[length] = '\0';
	return length;
}

static size_t smaller(size_t a, size_t b)
{
	return a < b ? a : b;
}

/* How many letters must be added, dropped, changed or swapped with a neighbour. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
	size_t cost[MAX_COMPARED + 1][MAX_COMPARED + 1];

	for (size_t i = 0; i <= a_length; i++) {
		for (size_t j = 0; j <= b_length; j++) {
			size_t best = i + j;

			if (i > 0 && j > 0)
				best = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
					       cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				best = smaller(best, cost[i - 2][j - 2] + 1);
			cost[i][j] = best;
		}
	}
	return cost[a_length][b_length];
}

const char *conf_nearest(const char *word, const char *const *names)
{
	char typed[MAX_COMPARED + 1], name[MAX_COMPARED + 1];
	const size_t typed_length = fold(word, typed);
	const char *nearest = NULL;
	size_t nearest_distance = 0;

	for (; *names; names++) {
		const size_t length = fold(*names, name);
		const size_t shorter = smaller(typed_length, length);
		const size_t distance = edit_distance(typed, typed_length, name, length);
		const bool abbreviates = shorter >= 3 && strncmp(typed, name, shorter) == 0;

		if (distance > (shorter + 1) / 3 && !abbreviates)
			continue;
		if (!nearest || distance < nearest_distance) {
			nearest = *names;
			nearest_distance = distance;
		}
	}
	return nearest;
}

const char *conf_suggest(const char *word, const char *const *names, struct conf_advice *advice)
{
	const char *nearest = conf_nearest(word, names);

	advice->text[0] = '\0';
	if (nearest)
		snprintf(advice->text, sizeof(advice->text), "did you mean '%s'?", nearest);
	for (size_t i = 0; !nearest && names[i]; i++) {
		const size_t used = strlen(advice->text);
		const char *joint = names[i + 1] ? ", " : " or ";

		snprintf(advice->text + used, sizeof(advice->text) - used, "%s%s",
			 i == 0 ? "use " : joint, names[i]);
	}
	return advice->text;
}
