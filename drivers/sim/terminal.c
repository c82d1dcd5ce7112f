#include "drivers/sim/terminal.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "drivers/sim/keyboard.h"

#define SAVE_CURSOR "\0337"
#define RESTORE_CURSOR "\0338"
#define SCROLL_ALL "\033[r"
#define ERASE_BELOW "\033[J"
#define WRAP_OFF "\033[?7l"
#define WRAP_ON "\033[?7h"

enum {
	LINES_LEFT_FREE = 6 /* dots are used only if this much remains for the log */
};

struct terminal {
	bool is_screen; /* it can be drawn on */
	bool true_color, has_braille;
	struct keyboard keyboard;
	struct view shown;	 /* zeros at first */
	struct view printed;	 /* as plain text, with its glyphs named */
	struct view_size window; /* as it was when the panel's lines were set aside */
};

struct output {
	FILE *stream;
	char *bytes;
	size_t length;
};

static bool variable_is(const char *name, const char *value)
{
	const char *found = getenv(name);

	return found && strcmp(found, value) == 0;
}

/* With these blocked, the terminal cannot stop a job that is in the background. */
static sigset_t block_job_control(void)
{
	sigset_t stops, before;

	sigemptyset(&stops);
	sigaddset(&stops, SIGTTIN);
	sigaddset(&stops, SIGTTOU);
	pthread_sigmask(SIG_BLOCK, &stops, &before);
	return before;
}

static void restore_signals(const sigset_t *before)
{
	pthread_sigmask(SIG_SETMASK, before, NULL);
}

static bool output_begin(struct output *output)
{
	output->stream = open_memstream(&output->bytes, &output->length);
	return output->stream;
}

/* One write, so that a line of the log cannot land inside the picture. */
static void output_send(struct output *output)
{
	size_t sent = 0;

	if (fclose(output->stream) == 0) {
		while (sent < output->length) {
			const ssize_t more =
				write(STDOUT_FILENO, output->bytes + sent, output->length - sent);

			if (more < 0 && errno != EINTR)
				break;
			sent += more > 0 ? more : 0;
		}
	}
	free(output->bytes);
}

static struct view_size window_size(void)
{
	struct winsize size;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) < 0 || !size.ws_col || !size.ws_row)
		return (struct view_size){ 80, 24 };
	return (struct view_size){ size.ws_col, size.ws_row };
}

static enum view_style style_that_fits(const struct terminal *terminal, const struct view *view)
{
	for (enum view_style style = VIEW_HALF_BLOCKS; style < VIEW_CHARACTERS; style++) {
		const struct view_size size = view_size(view, style);

		if ((style != VIEW_BRAILLE || terminal->has_braille) &&
		    size.columns <= terminal->window.columns &&
		    size.lines + LINES_LEFT_FREE <= terminal->window.lines)
			return style;
	}
	return VIEW_CHARACTERS;
}

static void give_lines_back(FILE *out)
{
	fputs(SAVE_CURSOR SCROLL_ALL RESTORE_CURSOR ERASE_BELOW, out);
}

/* Scrolls until the bottom lines are free, and then keeps scrolling out of them. */
static void set_lines_aside(const struct terminal *terminal, int count, FILE *out)
{
	give_lines_back(out);
	for (int line = 0; line < count; line++)
		fputs("\033D", out);
	fprintf(out, "\033[%dA" SAVE_CURSOR "\033[1;%dr" RESTORE_CURSOR, count,
		terminal->window.lines - count);
}

static void draw(struct terminal *terminal, struct view view, bool resized, FILE *out)
{
	const enum view_style style = style_that_fits(terminal, &view);
	const int lines = view_size(&view, style).lines;
	const int top = terminal->window.lines - lines + 1;

	if (top < 3) /* a scrolling region needs two lines */
		return;
	if (style == VIEW_CHARACTERS)
		view_name_glyphs(&view);
	if (resized)
		set_lines_aside(terminal, lines, out);
	fputs(SAVE_CURSOR WRAP_OFF, out);
	for (int line = 0; line < lines; line++) {
		fprintf(out, "\033[%d;1H", top + line);
		view_paint_line(&view, style, terminal->true_color, line, out);
	}
	fputs(WRAP_ON RESTORE_CURSOR, out);
}

static void show_on_screen(struct terminal *terminal, const struct view *view)
{
	const struct view_size window = window_size();
	const bool resized = memcmp(&window, &terminal->window, sizeof(window)) != 0;
	struct output output;

	if ((!resized && memcmp(view, &terminal->shown, sizeof(*view)) == 0) ||
	    !output_begin(&output))
		return;
	terminal->window = window;
	terminal->shown = *view;
	draw(terminal, *view, resized, output.stream);
	output_send(&output);
}

static bool shows_same_text(const struct view *view, const struct view *shown)
{
	for (int i = 0; i < view->cols * view->rows; i++)
		if (view->cells[i].character != (shown->cols ? shown->cells[i].character : ' '))
			return false;
	return true;
}

static void show_as_text(struct terminal *terminal, struct view view)
{
	struct output output;

	if (memcmp(&view, &terminal->shown, sizeof(view)) == 0)
		return;
	terminal->shown = view;
	view_name_glyphs(&view);
	if (shows_same_text(&view, &terminal->printed) || !output_begin(&output))
		return;
	terminal->printed = view;
	view_print_plain(&view, output.stream);
	output_send(&output);
}

void terminal_show(struct terminal *terminal, const struct view *view)
{
	const sigset_t signals = block_job_control();

	keyboard_take(&terminal->keyboard);
	if (terminal->is_screen)
		show_on_screen(terminal, view);
	else
		show_as_text(terminal, *view);
	restore_signals(&signals);
}

int terminal_keys_fd(const struct terminal *terminal)
{
	return terminal->keyboard.fd;
}

const char *terminal_key(struct terminal *terminal)
{
	const sigset_t signals = block_job_control();
	const char *name = keyboard_next(&terminal->keyboard);

	restore_signals(&signals);
	return name;
}

struct terminal *terminal_open(void)
{
	struct terminal *terminal = calloc(1, sizeof(*terminal));

	if (!terminal)
		return NULL;
	terminal->is_screen = isatty(STDOUT_FILENO) && !variable_is("TERM", "dumb");
	terminal->true_color =
		variable_is("COLORTERM", "truecolor") || variable_is("COLORTERM", "24bit");
	terminal->has_braille = !variable_is("TERM", "linux");
	terminal->keyboard.fd = -1;
	/* In a pipeline the keys may be meant for a pager. */
	if (isatty(STDOUT_FILENO))
		keyboard_open(&terminal->keyboard);
	return terminal;
}

void terminal_close(struct terminal *terminal)
{
	struct output output;
	sigset_t signals;

	if (!terminal)
		return;
	signals = block_job_control();
	if (terminal->window.lines && output_begin(&output)) {
		give_lines_back(output.stream);
		output_send(&output);
	}
	keyboard_close(&terminal->keyboard);
	restore_signals(&signals);
	free(terminal);
}
