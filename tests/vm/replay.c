/*
 * Plays steps from standard input into the slowest controller, and prints the glass of a 20x4.
 * Fails after a breach of its timing. A step is a letter, the nanoseconds since the last, and:
 *
 *   g  a GPIO line and its level     w  the bytes written to a backpack     r  a count to read
 */
#include <stdio.h>
#include <stdlib.h>

#include "tests/rig/expander.h"

enum {
	CLOCK_HZ = 100000,
	LONGEST_MESSAGE = 8192,
};

static const struct geometry geometry = { .cols = 20,
					  .rows = 4,
					  .chips = 1,
					  .two_lines = true,
					  .row_address = { 0x00, 0x40, 0x14, 0x54 } };

static const struct wiring backpack_wiring = {
	.rs = LINE(0),
	.rw = LINE(1),
	.e = { LINE(2) },
	.data = { [4] = LINE(4), LINE(5), LINE(6), LINE(7) },
};

static const struct wiring gpio_wiring = {
	.rs = LINE(25),
	.e = { LINE(24) },
	.data = { [4] = LINE(23), LINE(17), LINE(18), LINE(22) },
};

struct bench {
	struct expander_model backpack;
	struct module on_gpio;
	const struct module *in_use;
	int64_t now_ns;
};

static void set_line(struct bench *bench, uint64_t line, bool high)
{
	struct module *module = &bench->on_gpio;

	module_drive(module, high ? module->high | line : module->high & ~line,
		     high ? module->low & ~line : module->low | line, 0, bench->now_ns);
	bench->in_use = module;
}

static bool play(struct bench *bench, const char *step)
{
	uint8_t numbers[LONGEST_MESSAGE];
	size_t count = 0;
	char *rest;

	bench->now_ns += strtoll(step + 1, &rest, 10);
	while (*rest == ' ' && rest[1] >= '0' && rest[1] <= '9' && count < sizeof(numbers))
		numbers[count++] = (uint8_t)strtoul(rest, &rest, 10);

	if (step[0] == 'g' && count == 2 && numbers[0] < 64)
		set_line(bench, LINE(numbers[0]), numbers[1]);
	else if (step[0] == 'w')
		bench->now_ns = expander_model_write(&bench->backpack, numbers, count, CLOCK_HZ,
						     bench->now_ns);
	else if (step[0] == 'r' && count == 1)
		bench->now_ns = expander_model_read(&bench->backpack, numbers, numbers[0], CLOCK_HZ,
						    bench->now_ns);
	else
		return false;
	return *rest == '\n';
}

static int show(const struct model *chips)
{
	for (int row = 0; row < geometry.rows; row++) {
		for (int col = 0; col < geometry.cols; col++) {
			const struct model_cell cell = model_cell(chips, &geometry, col, row);

			putchar(cell.is_drawn ? '#' : cell.code);
		}
		putchar('\n');
	}
	if (!model_breaches(chips))
		return EXIT_SUCCESS;
	fprintf(stderr, "%u breaches; the first: %s\n", (unsigned)model_breaches(chips),
		chips->counts.first_breach);
	return EXIT_FAILURE;
}

int main(void)
{
	static struct bench bench;
	static char step[4 * LONGEST_MESSAGE + 32];

	expander_model_init(&bench.backpack, MODEL_PCF8574, &backpack_wiring, MODEL_HD44780,
			    MODEL_100_US);
	module_init(&bench.on_gpio, &gpio_wiring, MODEL_HD44780, MODEL_100_US);
	bench.in_use = &bench.backpack.module;
	while (fgets(step, sizeof(step), stdin))
		if (!play(&bench, step)) {
			fprintf(stderr, "not a step: %s", step);
			return EXIT_FAILURE;
		}
	return show(bench.in_use->chips);
}
