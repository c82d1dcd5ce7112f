/*
 * A menu and events in the program's own poll() loop. It shows the temperatures that it reads on
 * standard input, one a line, and prints the target whenever someone at the keys changes it.
 * Without keys: for key in Escape Enter Enter Up; do lcdctl key $key; done
 */
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <clcd.h>

struct thermostat {
	struct clcd *lcd;
	struct clcd_widget *text;
	char reading[32];
	int target;
};

static int show(const struct thermostat *self)
{
	return clcd_widget_printf(self->text, "Room   %s°C\nTarget %d°C", self->reading,
				  self->target);
}

static void on_event(const struct clcd_event *event, void *data)
{
	struct thermostat *self = data;

	if (clcd_event_type(event) == CLCD_EVENT_ITEM_CHANGED) {
		self->target = clcd_event_number(event);
		printf("%d\n", self->target);
		fflush(stdout);
	}
}

static int set_up(struct thermostat *self)
{
	struct clcd_screen *screen = clcd_screen_new(self->lcd, "thermostat");
	struct clcd_item *slider = clcd_item_new(self->lcd, NULL, CLCD_ITEM_SLIDER, "Target");

	if (!screen || !slider || clcd_item_set_range(slider, 5, 30) < 0 ||
	    clcd_item_set_number(slider, self->target) < 0)
		return -1;
	clcd_set_handler(self->lcd, on_event, self);
	self->text = clcd_widget_new(screen, CLCD_WIDGET_TEXT, 1, 1, clcd_cols(self->lcd), 2);
	return self->text ? 0 : -1;
}

static int run(struct thermostat *self)
{
	struct pollfd fds[] = { { .fd = STDIN_FILENO, .events = POLLIN },
				{ .fd = clcd_fd(self->lcd), .events = POLLIN } };

	/* poll() cannot see what waits in a buffer of stdio's. */
	setvbuf(stdin, NULL, _IONBF, 0);
	while (show(self) == 0) {
		if (poll(fds, 2, -1) < 0 && errno != EINTR)
			return -1;
		if (fds[1].revents && clcd_dispatch(self->lcd, 0) < 0)
			return -1;
		if (fds[0].revents && !fgets(self->reading, sizeof(self->reading), stdin))
			return 0;
		self->reading[strcspn(self->reading, "\r\n")] = '\0';
	}
	return -1;
}

int main(void)
{
	struct thermostat self = { .lcd = clcd_open(NULL), .reading = "--", .target = 20 };

	if (!self.lcd) {
		perror("cannot reach clcdd");
		return 1;
	}

	const bool has_failed = set_up(&self) < 0 || run(&self) < 0;

	if (has_failed)
		fprintf(stderr, "%s\n", clcd_error(self.lcd));
	clcd_close(self.lcd);
	return has_failed;
}
