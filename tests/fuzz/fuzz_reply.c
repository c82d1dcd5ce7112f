/*
 * The input is all that a daemon says to a program that uses libclcd. In it, byte 1 is a pause
 * until the library next waits, and byte 2 a hang-up. No socket is ever connected.
 */
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "client/lib/clcd.h"
#include "protocol/limits.h"
#include "protocol/utf8.h"
#include "protocol/words.h"
#include "tests/fuzz/fuzz.h"

enum {
	PAUSE = 1,
	HANG_UP = 2
};

static const uint8_t *input, *input_end;

int fake_connect(int fd, const struct sockaddr *to, socklen_t size) __asm__("__wrap_connect");
int fake_poll(struct pollfd *fds, nfds_t count, int timeout) __asm__("__wrap_poll");
ssize_t fake_recv(int fd, void *bytes, size_t size, int flags) __asm__("__wrap_recv");
ssize_t fake_send(int fd, const void *bytes, size_t size, int flags) __asm__("__wrap_send");

static void require(bool condition)
{
	if (!condition)
		abort();
}

static void resume(void)
{
	if (input < input_end && *input == PAUSE)
		input++;
}

int fake_connect(int fd, const struct sockaddr *to, socklen_t size)
{
	(void)fd, (void)to, (void)size;
	return 0;
}

int fake_poll(struct pollfd *fds, nfds_t count, int timeout)
{
	(void)fds, (void)count, (void)timeout;
	resume();
	return 1;
}

ssize_t fake_recv(int fd, void *bytes, size_t size, int flags)
{
	size_t count = 0;

	(void)fd, (void)flags;
	while (count < size && input < input_end && *input != PAUSE && *input != HANG_UP)
		((uint8_t *)bytes)[count++] = *input++;
	if (count || input == input_end)
		return (ssize_t)count;
	if (*input == HANG_UP) {
		input++;
		return 0;
	}
	errno = EAGAIN;
	return -1;
}

/* Values from events are sent back after a restart, and must still be single words then. */
ssize_t fake_send(int fd, const void *bytes, size_t size, int flags)
{
	struct buffer lines = { 0 };
	size_t length;

	(void)fd, (void)flags;
	buffer_append(&lines, bytes, size);
	for (char *line; (line = buffer_take_line(&lines, &length));) {
		char *words[LIMIT_WORDS];
		const int count = words_split(line, words, LIMIT_WORDS);

		require(count > 0 && length <= LIMIT_LINE_BYTES);
		require(strcmp(words[0], "menu_set_item") != 0 || count == 5);
	}
	require(lines.length == 0);
	buffer_release(&lines);
	return (ssize_t)size;
}

static void check_printable(const char *text)
{
	require(utf8_is_valid(text) && !strpbrk(text, "\033\r\n"));
}

static void check_snapshot(const struct clcd_snapshot *snapshot)
{
	for (int row = 1; snapshot && row <= clcd_snapshot_rows(snapshot); row++) {
		const char *text = clcd_snapshot_text(snapshot, row);

		check_printable(text);
		for (int col = 1; col <= clcd_snapshot_cols(snapshot); col++) {
			const uint8_t *dots = clcd_snapshot_dots(snapshot, col, row);
			uint32_t character;

			for (int i = 0; i < clcd_snapshot_cell_height(snapshot); i++)
				require(dots[i] >> clcd_snapshot_cell_width(snapshot) == 0);
			require(*text != '\0');
			text += utf8_next(text, &character);
		}
		require(*text == '\0');
	}
}

static void check_info(struct clcd_info *info)
{
	for (size_t record = 0; info && record < clcd_info_count(info); record++) {
		const char *key;

		for (size_t i = 0; (key = clcd_info_key(info, record, i)); i++)
			require(clcd_info_value(info, record, key) != NULL);
	}
	clcd_info_free(info);
}

static void on_event(const struct clcd_event *event, void *data)
{
	(void)data;
	require(!strpbrk(clcd_event_text(event), "\r\n") && !strchr(clcd_event_line(event), '\n'));
	check_snapshot(clcd_event_snapshot(event));
	if (clcd_event_type(event) == CLCD_EVENT_REFUSED)
		check_printable(clcd_event_text(event));
	if (clcd_event_type(event) == CLCD_EVENT_ITEM_SELECTED)
		clcd_item_free(clcd_event_item(event));
}

static void converse(struct clcd *lcd, struct clcd_screen *screen)
{
	struct clcd_snapshot *snapshot = clcd_snapshot_take(lcd);

	check_snapshot(snapshot);
	clcd_snapshot_free(snapshot);
	check_printable(clcd_error(lcd));
	check_info(clcd_list(lcd));
	require(clcd_screen_sync(screen) <= CLCD_SYNC_OFFLINE);
	check_printable(clcd_error(lcd));
	clcd_widget_new(screen, CLCD_WIDGET_VBAR, 1, 1, 1, clcd_rows(lcd));
	require(clcd_dispatch(lcd, 0) >= 0);
	check_info(clcd_status(lcd));
	require(clcd_dispatch(lcd, 0) >= 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct clcd *lcd = clcd_new();

	require(lcd != NULL);

	/* The screen is clcd.1, and the items follow. */
	struct clcd_screen *screen = clcd_screen_new(lcd, NULL);
	struct clcd_item *menu = clcd_item_new(lcd, NULL, CLCD_ITEM_MENU, "");

	for (enum clcd_item_type type = CLCD_ITEM_ACTION; type <= CLCD_ITEM_IP; type++)
		clcd_item_new(lcd, menu, type, "");
	clcd_key_reserve(lcd, "Up", CLCD_KEY_SHARED);
	clcd_set_handler(lcd, on_event, NULL);
	clcd_set_timeout(lcd, -1);
	input = data;
	input_end = data + size;
	if (clcd_connect(lcd, "/nowhere") == 0)
		converse(lcd, screen);
	check_printable(clcd_error(lcd));
	clcd_close(lcd);
	return 0;
}
