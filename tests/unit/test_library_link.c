/* libclcd against a daemon that is slow, gone, or talking nonsense. */
#include <fcntl.h>
#include <signal.h>

#include "protocol/limits.h"
#include "tests/unit/complaints.h"
#include "tests/unit/scripted_peer.h"

#define SNAPSHOT(size, text, dots)                                                                 \
	"success " size " cellwid 5 cellhgt 2 backlight 40 color ff8000 cursor block cursor_x 2 "  \
	"cursor_y 1 text " text " dots " dots "\n" MARK

enum {
	PATIENCE = 60000,
	BRIEFLY = 2
};

static struct clcd *lcd;
static struct buffer events;

static void note_event(const struct clcd_event *event, void *data)
{
	static const char *const names[] = {
		[CLCD_EVENT_DISCONNECTED] = "disconnected",
		[CLCD_EVENT_CONNECTED] = "connected",
		[CLCD_EVENT_RESIZED] = "resized",
		[CLCD_EVENT_REFUSED] = "refused ",
		[CLCD_EVENT_VISIBLE] = "visible",
		[CLCD_EVENT_HIDDEN] = "hidden",
		[CLCD_EVENT_KEY_SEEN] = "seen ",
		[CLCD_EVENT_OTHER] = "other",
	};

	assert_non_null(names[clcd_event_type(event)]);
	buffer_printf(data, "%s%s;", names[clcd_event_type(event)], clcd_event_text(event));
}

static void expect_events(const char *expected)
{
	while (events.length < strlen(expected))
		assert_true(clcd_dispatch(lcd, PATIENCE) > 0);
	assert_int_equal(clcd_dispatch(lcd, 0), 0);
	assert_string_equal(buffer_text(&events), expected);
	buffer_release(&events);
}

static int make_handle(void **state)
{
	peer_set_up(state);
	lcd = clcd_new();
	assert_non_null(lcd);
	clcd_set_timeout(lcd, PATIENCE);
	clcd_set_handler(lcd, note_event, &events);
	return clcd_set_name(lcd, "test");
}

static void connect_and_settle(void)
{
	assert_int_equal(clcd_connect(lcd, peer.address.sun_path), 0);
	assert_int_equal(clcd_set_outputs(lcd, 0), 0);
	peer_heard();
}

static int connect_handle(void **state)
{
	make_handle(state);
	connect_and_settle();
	return 0;
}

static int close_handle(void **state)
{
	clcd_close(lcd);
	buffer_release(&events);
	return peer_tear_down(state);
}

static struct clcd_widget *new_string(void)
{
	struct clcd_screen *screen = clcd_screen_new(lcd, NULL);

	assert_non_null(screen);

	struct clcd_widget *widget = clcd_widget_new(screen, CLCD_WIDGET_STRING, 1, 1, 1, 1);

	assert_non_null(widget);
	peer_heard();
	return widget;
}

static bool has_work(void)
{
	return real_poll(&(struct pollfd){ .fd = clcd_fd(lcd), .events = POLLIN }, 1, 0) == 1;
}

static void answers_may_be_split_anywhere(void **state)
{
	(void)state;
	peer.bytes_a_step = 1;
	connect_and_settle();
	assert_int_equal(clcd_cols(lcd), 20);
	for (; peer.bytes_a_step < 40; peer.bytes_a_step++) {
		peer.answer = "keypress Up\n" SNAPSHOT("cols 2 rows 1", "\"é\\\"\"", "011f0a04");

		struct clcd_snapshot *snapshot = clcd_snapshot_take(lcd);

		assert_non_null(snapshot);
		assert_string_equal(clcd_snapshot_text(snapshot, 1), "é\"");
		assert_memory_equal(clcd_snapshot_dots(snapshot, 2, 1), "\x0a\x04", 2);
		clcd_snapshot_free(snapshot);
		expect_events("seen Up;");
	}
}

static void a_stranger_is_not_taken_for_the_daemon(void **state)
{
	static const char *const greetings[] = {
		"HTTP/1.1 400 Bad Request\r\n", "\xff\xfe\x1b[2J\n",	  "connect\n",
		GREETING("wid 0 hgt 4"),	GREETING("wid 20 hgt x"), GREETING("wid 20"),
	};

	(void)state;
	for (size_t i = 0; i < COUNT_OF(greetings); i++) {
		peer.greeting = greetings[i];
		assert_int_equal(clcd_connect(lcd, peer.address.sun_path), -EPROTO);
		assert_contains(clcd_error(lcd), "is not clcdd");
		assert_false(clcd_is_connected(lcd));
	}
	peer.greeting = GREETING("wid 16 hgt 2");
	connect_and_settle();
	assert_int_equal(clcd_connect(lcd, peer.address.sun_path), -EISCONN);
}

static void being_turned_away_gives_the_reason(void **state)
{
	(void)state;
	peer.greeting = "huh? limit: too many clients\n";
	peer.hangs_up = true;
	assert_int_equal(clcd_connect(lcd, peer.address.sun_path), -EDQUOT);
	assert_contains(clcd_error(lcd), "away: too many clients");
}

static void a_silent_listener_times_out(void **state)
{
	(void)state;
	peer.is_stalled = true;
	clcd_set_timeout(lcd, BRIEFLY);
	assert_int_equal(clcd_connect(lcd, peer.address.sun_path), -ETIMEDOUT);
	assert_int_equal(clcd_show(lcd, NULL, "x"), -ENOTCONN);
	assert_int_equal(clcd_dispatch(lcd, 0), -ENOTCONN);
}

static void what_is_made_before_connecting_is_sent_then(void **state)
{
	(void)state;
	assert_int_equal(clcd_widget_set_text(new_string(), "early"), 0);
	assert_int_equal(clcd_connect(lcd, peer.address.sun_path), 0);
	assert_contains(peer_heard(), "widget_set clcd.1 clcd.2 1 1 \"early\"\n");
	expect_events("");
}

static void refusals_become_errnos(void **state)
{
	static const struct {
		const char *answer;
		int number;
		const char *error;
	} cases[] = {
		{ "huh? denied: not yours\n" MARK, EPERM, "not yours" },
		{ "huh? limit: full\n" MARK, EDQUOT, "full" },
		{ "huh? storage: no room\n" MARK, EIO, "no room" },
		{ "huh? not-yet-invented: \x1b[2J\n" MARK, EINVAL, "?[2J" },
		{ "success\nhuh? exists: 1\nhuh? limit: 2\n" MARK, EEXIST, "1" },
		{ "huh? Invalid command \"kept_set\"\n" MARK, EOPNOTSUPP, "this needs clcdd" },
		{ "gibberish\n" MARK, EPROTO, "makes no sense" },
		{ MARK, EPROTO, "makes no sense" },
	};

	(void)state;
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		peer.answer = cases[i].answer;
		assert_int_equal(clcd_show(lcd, NULL, "x"), -cases[i].number);
		assert_contains(clcd_error(lcd), cases[i].error);
		assert_int_equal(clcd_show(lcd, NULL, "x"), 0);
	}
}

static void malformed_data_is_refused(void **state)
{
	static const char *const snapshots[] = {
		"success\n" MARK,
		SNAPSHOT("cols 2 rows 1", "ab", "000000"),
		SNAPSHOT("cols 2 rows 1", "ab", "0000000g"),
		SNAPSHOT("cols 2 rows 1", "a", "00000000"),
		SNAPSHOT("cols 2 rows 1", "abc", "00000000"),
		SNAPSHOT("cols 2 rows 1", "a\xc3", "00000000"),
		SNAPSHOT("cols 1 rows 2", "a", "00000000"),
		SNAPSHOT("cols -2 rows -1", "ab", "00000000"),
		SNAPSHOT("cols 2 rows 1", "\"ab", "00000000"),
	};

	(void)state;
	for (size_t i = 0; i < COUNT_OF(snapshots); i++) {
		peer.answer = snapshots[i];
		assert_null(clcd_snapshot_take(lcd));
		assert_int_equal(errno, EPROTO);
	}
	peer.answer = "screen id a\nscreen id\nsuccess\n" MARK;
	assert_null(clcd_list(lcd));
	assert_int_equal(errno, EPROTO);
	peer.answer = "success state levitating\n" MARK;
	assert_int_equal(clcd_sync(lcd), -EPROTO);
	peer_say("frame cols 1\nsize cols 0 rows 1\nsize\nlisten clcd.99\nnews of 2030\n" MARK);
	expect_events("");
	assert_int_equal(clcd_cols(lcd), 20);
}

static void an_offline_panel_is_no_failure(void **state)
{
	(void)state;
	peer.answer = "success new_key 1 state offline reason \"no chip at 0x27\"\n" MARK;
	assert_int_equal(clcd_sync(lcd), CLCD_SYNC_OFFLINE);
	assert_string_equal(clcd_error(lcd), "no chip at 0x27");
}

static void an_endless_line_ends_the_connection(void **state)
{
	static char endless[2 * LIMIT_REPLY_BYTES];

	(void)state;
	peer.answer = memset(endless, 'x', sizeof(endless) - 1);
	assert_int_equal(clcd_show(lcd, NULL, "x"), -EPROTO);
	assert_int_equal(clcd_show(lcd, NULL, "x"), 0);
	expect_events("disconnected;connected;");
}

static void a_late_answer_is_not_taken_for_the_next(void **state)
{
	(void)state;
	peer.is_stalled = true;
	peer.answer = "huh? denied: late\n" MARK;
	clcd_set_timeout(lcd, BRIEFLY);
	assert_int_equal(clcd_show(lcd, NULL, "first"), -ETIMEDOUT);
	peer.is_stalled = false;
	clcd_set_timeout(lcd, PATIENCE);
	assert_int_equal(clcd_show(lcd, NULL, "second"), 0);
	expect_events("refused late;");
}

static void a_full_socket_loses_nothing(void **state)
{
	struct clcd_widget *widget = new_string();
	const int count = 100;

	(void)state;
	peer.is_stalled = true;
	clcd_set_timeout(lcd, 0);
	for (int i = 0; i < count; i++)
		assert_int_equal(clcd_widget_printf(widget, "%08000d", i), -ETIMEDOUT);
	peer.is_stalled = false;
	clcd_set_timeout(lcd, PATIENCE);
	assert_int_equal(clcd_set_outputs(lcd, 1), 0);

	const char *heard = peer_heard();

	for (int i = 0; i < count; i++) {
		char *end;

		heard = strstr(heard, " 1 1 \"") + 6;
		assert_int_equal(strtol(heard, &end, 10), i);
		assert_int_equal(end - heard, 8000);
	}
}

static void a_closed_socket_raises_no_sigpipe(void **state)
{
	sigset_t signals;

	(void)state;
	sigemptyset(&signals);
	sigaddset(&signals, SIGPIPE);
	assert_return_code(sigprocmask(SIG_BLOCK, &signals, NULL), errno);

	/* The library sees no end of the stream, and learns of it only by writing. */
	assert_return_code(shutdown(peer.socket, SHUT_RD), errno);
	assert_int_equal(clcd_show(lcd, NULL, "x"), -ENOTCONN);
	assert_return_code(sigpending(&signals), errno);
	assert_false(sigismember(&signals, SIGPIPE));
}

static void half_an_answer_is_not_joined_to_the_next_greeting(void **state)
{
	(void)state;
	peer.answer = "succ";
	peer.hangs_up = true;
	assert_int_equal(clcd_show(lcd, NULL, "x"), -ENOTCONN);
	peer.hangs_up = false;
	assert_int_equal(clcd_show(lcd, NULL, "x"), 0);
}

static void only_the_latest_state_is_put_back(void **state)
{
	struct clcd_widget *widget = new_string();
	struct clcd_screen *doomed = clcd_screen_new(lcd, "doomed");

	(void)state;
	peer_say("listen clcd.1\n");
	expect_events("visible;");
	peer_stop();
	assert_int_equal(clcd_widget_set_text(widget, "old"), 0);
	assert_int_equal(clcd_widget_set_text(widget, "new"), 0);
	clcd_screen_free(doomed);
	assert_int_equal(clcd_sync(lcd), -ENOTCONN);
	expect_events("hidden;disconnected;");
	peer_heard();
	peer.greeting = GREETING("wid 16 hgt 2");
	peer_start();
	expect_events("connected;resized;");
	assert_int_equal(clcd_rows(lcd), 2);
	assert_string_equal(peer_heard(),
			    "hello\nversion\nsize_watch on\nnoop\n"
			    "client_set -name \"test\"\nbatch_begin\n"
			    "screen_add clcd.1\nwidget_add clcd.1 clcd.2 string\n"
			    "widget_set clcd.1 clcd.2 1 1 \"new\"\nbatch_end\nnoop\n");
}

static void a_batch_survives_a_restart_in_its_middle(void **state)
{
	struct clcd_widget *widget = new_string();

	(void)state;
	clcd_batch_begin(lcd);
	assert_int_equal(clcd_widget_set_text(widget, "held"), 0);
	assert_non_null(clcd_screen_new(lcd, NULL));
	peer_hang_up();
	assert_int_equal(clcd_batch_end(lcd), 0);

	const char *once = strstr(peer_heard(), "\"held\"\nscreen_add clcd.3\n");

	assert_non_null(once);
	assert_string_equal(strstr(once, "batch_end"), "batch_end\nnoop\n");
}

static void batches_nest_into_one_request(void **state)
{
	struct clcd_widget *widget = new_string();

	(void)state;
	clcd_batch_begin(lcd);
	clcd_batch_begin(lcd);
	assert_int_equal(clcd_widget_set_text(widget, "a"), 0);
	assert_int_equal(clcd_batch_end(lcd), 0);
	assert_string_equal(peer_heard(), "");
	assert_int_equal(clcd_batch_end(lcd), 0);
	assert_string_equal(peer_heard(),
			    "batch_begin\nwidget_set clcd.1 clcd.2 1 1 \"a\"\nbatch_end\nnoop\n");
	assert_int_equal(clcd_batch_end(lcd), -EINVAL);
}

static void no_change_sends_nothing_unless_it_was_refused(void **state)
{
	struct clcd_widget *widget = new_string();

	(void)state;
	clcd_batch_begin(lcd);
	assert_int_equal(clcd_widget_set_text(widget, "a"), 0);
	peer.answer = "success\nhuh? limit: full\nsuccess\n" MARK;
	assert_int_equal(clcd_batch_end(lcd), -EDQUOT);
	peer_heard();
	assert_int_equal(clcd_widget_set_text(widget, "a"), 0);
	assert_contains(peer_heard(), "\"a\"");
	assert_int_equal(clcd_widget_set_text(widget, "a"), 0);
	assert_string_equal(peer_heard(), "");
}

static void the_descriptor_is_readable_only_with_work(void **state)
{
	(void)state;
	assert_true(fcntl(clcd_fd(lcd), F_GETFD) & FD_CLOEXEC);
	assert_false(has_work());
	peer.answer = "keypress A\nsuccess\n" MARK "keypress B\n";
	assert_int_equal(clcd_show(lcd, NULL, "x"), 0);
	assert_true(has_work());
	expect_events("seen A;seen B;");
	assert_false(has_work());
	peer_say("size cols 40 rows 2\n");
	assert_true(has_work());
	expect_events("resized;");
	assert_int_equal(clcd_cols(lcd), 40);
	assert_int_equal(clcd_dispatch(lcd, BRIEFLY), 0);
}

static void undispatched_events_are_bounded(void **state)
{
	struct buffer flood = { 0 };

	(void)state;
	for (int i = 1; i <= 5000; i++)
		buffer_printf(&flood, "keypress %0100d\n", i);
	buffer_add(&flood, "success\n" MARK);
	peer.answer = buffer_text(&flood);
	assert_int_equal(clcd_show(lcd, NULL, "x"), 0);
	assert_in_range(clcd_dispatch(lcd, 0), 2000, 2500);
	assert_string_equal(buffer_text(&events) + events.length - 6, "05000;");
	buffer_release(&flood);
}

static void free_the_screen(const struct clcd_event *event, void *data)
{
	(void)data;
	assert_int_equal(clcd_dispatch(lcd, 0), -EINVAL);
	clcd_screen_free(clcd_event_screen(event));
}

static void a_handler_may_free_what_later_events_are_about(void **state)
{
	(void)state;
	new_string();
	clcd_set_handler(lcd, free_the_screen, NULL);
	peer_say("listen clcd.1\nignore clcd.1\n");
	assert_int_equal(clcd_dispatch(lcd, PATIENCE), 1);
	assert_string_equal(peer_heard(), "screen_del clcd.1\nnoop\n");
}

static void an_unfinished_raw_batch_is_not_sent(void **state)
{
	(void)state;
	assert_int_equal(clcd_command(lcd, "batch_begin\nnoop", NULL), -EINVAL);
	assert_int_equal(clcd_command(lcd, "batch_begin\n\"batch_end\"", NULL), -EINVAL);
	assert_string_equal(peer_heard(), "");
}

#define FRESH(test) cmocka_unit_test_setup_teardown(test, make_handle, close_handle)
#define CONNECTED(test) cmocka_unit_test_setup_teardown(test, connect_handle, close_handle)

int main(void)
{
	const struct CMUnitTest tests[] = {
		FRESH(answers_may_be_split_anywhere),
		FRESH(a_stranger_is_not_taken_for_the_daemon),
		FRESH(being_turned_away_gives_the_reason),
		FRESH(a_silent_listener_times_out),
		FRESH(what_is_made_before_connecting_is_sent_then),
		CONNECTED(refusals_become_errnos),
		CONNECTED(malformed_data_is_refused),
		CONNECTED(an_offline_panel_is_no_failure),
		CONNECTED(an_endless_line_ends_the_connection),
		CONNECTED(a_late_answer_is_not_taken_for_the_next),
		CONNECTED(a_full_socket_loses_nothing),
		CONNECTED(a_closed_socket_raises_no_sigpipe),
		CONNECTED(half_an_answer_is_not_joined_to_the_next_greeting),
		CONNECTED(only_the_latest_state_is_put_back),
		CONNECTED(a_batch_survives_a_restart_in_its_middle),
		CONNECTED(batches_nest_into_one_request),
		CONNECTED(no_change_sends_nothing_unless_it_was_refused),
		CONNECTED(the_descriptor_is_readable_only_with_work),
		CONNECTED(undispatched_events_are_bounded),
		CONNECTED(a_handler_may_free_what_later_events_are_about),
		CONNECTED(an_unfinished_raw_batch_is_not_sent),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
