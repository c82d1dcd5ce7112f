#include <stdio.h>

#include "client/lcdctl/commands.h"

enum {
	HELP_COLUMN = 21
};

static void print_options(const char *heading, uint32_t options)
{
	if (options)
		printf("\n%s:\n", heading);
	for (int id = 0; id < OPTIONS; id++) {
		const struct option_spec *spec = &option_specs[id];

		if (!(options >> id & 1))
			continue;

		const int width =
			printf("  --%s %s", spec->name, spec->placeholder ? spec->placeholder : "");

		printf("%*s%s", HELP_COLUMN - width, "", spec->help);
		if (spec->words)
			printf(":\n%*s%s", HELP_COLUMN, "", spec->words[0]);
		for (int i = 1; spec->words && spec->words[i]; i++)
			printf("%s%s", spec->words[i + 1] ? ", " : " or ", spec->words[i]);
		putchar('\n');
	}
}

static void print_overview(void)
{
	puts("Usage: lcdctl [--socket PATH|HOST:PORT] COMMAND [OPTION...] [ARGUMENT...]\n"
	     "Put text on the character LCD that clcdd shares.\n\nCommands:");
	for (const struct command *command = commands; command->name; command++)
		printf("  %-11s%s\n", command->name, command->summary);
	print_options("Options for every command", COMMON_OPTIONS);
	printf("\nTry: %s\n'lcdctl COMMAND --help' has options and examples; lcdctl(1) has more.\n",
	       commands[0].examples[0].line);
}

void print_help(const struct command *command)
{
	if (!command) {
		print_overview();
		return;
	}
	printf("Usage: lcdctl %s [OPTION...]%s%s\n%s.\n\n%s\n", command->name,
	       *command->operands ? " " : "", command->operands, command->summary,
	       command->details);
	print_options("Options", command->options | TAKES(SOCKET) | TAKES(TIMEOUT));
	printf("\nExamples:");
	for (int i = 0; i < MAX_EXAMPLES && command->examples[i].line; i++)
		printf("\n  # %s\n  %s\n", command->examples[i].effect, command->examples[i].line);
}

int run_help(struct request *request)
{
	const char *name = request->operand_count ? request->operands[0] : NULL;
	const struct command *command = name ? command_find(name) : NULL;

	if (name && !command)
		return command_refuse(name);
	print_help(command);
	return 0;
}
