/*
 * "countdown SECONDS": a screen of widgets with a glyph of its own, updated as one frame.
 * Restart the daemon meanwhile, and the screen comes back.
 */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <clcd.h>

static const uint8_t hourglass[8] = { 0x1f, 0x11, 0x0a, 0x04, 0x0a, 0x1f, 0x1f, 0x00 };

static int count_down(struct clcd *lcd, long seconds)
{
	struct clcd_screen *screen = clcd_screen_new(lcd, "countdown");

	if (!screen)
		return -1;

	const int cols = clcd_cols(lcd);
	struct clcd_widget *label = clcd_widget_new(screen, CLCD_WIDGET_TEXT, 1, 1, cols, 1);
	struct clcd_widget *bar = clcd_widget_new(screen, CLCD_WIDGET_PROGRESS, 1, 2, cols, 1);

	if (!label || !bar || clcd_widget_set_range(bar, 0, (double)seconds) < 0 ||
	    clcd_glyph_define(lcd, "hourglass", hourglass, "X") < 0)
		return -1;
	for (long left = seconds; left > 0; left--) {
		clcd_batch_begin(lcd);
		clcd_widget_printf(label, ":hourglass: %ld:%02ld left", left / 60, left % 60);
		clcd_widget_set_value(bar, (double)left);
		if (clcd_batch_end(lcd) < 0)
			return -1;
		sleep(1);
	}
	return 0;
}

int main(int argc, char **argv)
{
	char *end = NULL;
	const long seconds = argc == 2 ? strtol(argv[1], &end, 10) : 0;

	if (seconds < 1 || *end) {
		fprintf(stderr, "usage: countdown SECONDS\n");
		return 2;
	}

	struct clcd *lcd = clcd_open(NULL);

	if (!lcd) {
		perror("cannot reach clcdd");
		return 1;
	}

	const int result = count_down(lcd, seconds);

	if (result < 0)
		fprintf(stderr, "%s\n", clcd_error(lcd));
	clcd_close(lcd); /* frees the screen and its widgets too */
	return result < 0;
}
