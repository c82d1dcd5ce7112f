/* What the shell may offer next. completion/lcdctl picks those that match, and adds files. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "client/lcdctl/commands.h"
#include "client/lcdctl/kept.h"
#include "client/lcdctl/output.h"

enum {
	PATIENCE_MS = 300
};

static void print_words(const char *const *words)
{
	for (; words && *words; words++) {
		print_plain(*words);
		putchar('\n');
	}
}

static void print_own_ids(const char *address)
{
	struct clcd *clcd = clcd_new();
	struct clcd_info *list = NULL;
	const char *ids[MAX_KEPT_IDS + 1];

	if (!clcd)
		return;
	clcd_set_timeout(clcd, PATIENCE_MS);
	if (clcd_connect(clcd, address) == 0)
		list = clcd_list(clcd);
	if (list && kept_ids_of(list, geteuid(), ids) > 0)
		print_words(ids);
	clcd_info_free(list);
	clcd_close(clcd);
}

/* The last word is the one being typed. */
int print_candidates(int count, char **words)
{
	const struct command *command = NULL;
	const char *address = NULL;
	enum option_id open_option = OPTIONS; /* the one whose value comes next */

	for (int i = 0; i < count - 1; i++) {
		const enum option_id id = option_find(words[i]);

		if (strcmp(words[i], "=") == 0)
			continue; /* bash makes a word of it */
		if (open_option == OPTION_SOCKET)
			address = words[i];
		if (open_option == OPTIONS && !command)
			command = command_find(words[i]);
		open_option = id < OPTIONS && option_specs[id].placeholder ? id : OPTIONS;
	}

	if (open_option < OPTIONS && open_option != OPTION_ID) {
		print_words(option_specs[open_option].words);
	} else if (open_option == OPTIONS && count > 0 && words[count - 1][0] == '-') {
		for (int id = 0; id < OPTIONS; id++)
			if ((COMMON_OPTIONS | (command ? command->options : 0)) >> id & 1)
				printf("--%s\n", option_specs[id].name);
	} else if (open_option == OPTION_ID || (command && command->run == run_clear)) {
		print_own_ids(address);
	} else if (!command || command->run == run_help) {
		for (command = commands; command->name; command++)
			puts(command->name);
	} else {
		print_words(command->words);
	}
	return 0;
}
