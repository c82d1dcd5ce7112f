#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "protocol/address.h"
#include "protocol/errors.h"
#include "protocol/utf8.h"
#include "protocol/words.h"
#include "tests/unit/unit.h"

static void splits_quotes_and_escapes(void **state)
{
	static const char *const expected[] = { "a", "b c", "", "x\"y", "p", "q", "ab c", "\n}" };
	char line[] = " a\t\"b c\" {} {x\"y} \"p\"q a\"b c\" \\n}";
	char *words[8];

	(void)state;
	assert_int_equal(words_split(line, words, 8), 8);
	for (size_t i = 0; i < COUNT_OF(expected); i++)
		assert_string_equal(words[i], expected[i]);
	assert_string_equal(words_value(words, 8, "p"), "q");
	assert_null(words_value(words, 8, "q"));
}

static void names_what_is_wrong_with_a_line(void **state)
{
	char open[] = "a {b", backslash[] = "a\\", many[] = "a b c";
	char *words[2];

	(void)state;
	assert_int_equal(words_split(open, words, 2), WORDS_OPEN_QUOTE);
	assert_int_equal(words_split(backslash, words, 2), WORDS_LAST_BACKSLASH);
	assert_int_equal(words_split(many, words, 2), WORDS_TOO_MANY);
}

static void any_text_survives_as_one_word_of_one_line(void **state)
{
	static const char alphabet[] = "an \t\"{}\\\r\n\xff";
	struct buffer wire = { 0 };
	uint64_t seed = 1;

	(void)state;
	for (int round = 0; round < 5000; round++) {
		char text[16] = "", *words[2];
		size_t length = random_below(&seed, sizeof(text));

		while (length--)
			text[length] = alphabet[random_below(&seed, sizeof(alphabet) - 1)];
		words_add(&wire, text);
		assert_null(buffer_take_line(&wire, &length));
		buffer_add(&wire, "\n");
		assert_int_equal(words_split(buffer_take_line(&wire, &length), words, 2), 1);
		assert_string_equal(words[0], text);
		assert_int_equal(wire.length, 0);
	}
	buffer_release(&wire);
}

static void lines_end_at_lf_cr_or_nul(void **state)
{
	struct buffer wire = { 0 };
	size_t length;

	(void)state;
	buffer_append(&wire, "a\rb\0c\nd", 7);
	assert_string_equal(buffer_take_line(&wire, &length), "a");
	assert_string_equal(buffer_take_line(&wire, &length), "b");
	assert_string_equal(buffer_take_line(&wire, &length), "c");
	assert_null(buffer_take_line(&wire, &length));
	buffer_printf(&wire, "%d\n", 12);
	assert_string_equal(buffer_take_line(&wire, &length), "d12");
	assert_int_equal(length, 3);
	buffer_release(&wire);
}

static void printable_text_steers_nothing(void **state)
{
	static const char *const cases[][2] = {
		{ "é€😀", "é€😀" },	   { "caf\xe9", "café" }, { "\x1b[2J\n", "?[2J?" },
		{ "\xc2\x9bm", "?m" },	   { "\xc0\xaf", "À¯" },  { "\xed\xa0\x80", "í\xc2\xa0?" },
		{ "abcdefg", "abcde..." },
	};

	(void)state;
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		struct buffer out = { 0 };

		utf8_add_printable(&out, cases[i][0], 5);
		assert_string_equal(buffer_text(&out), cases[i][1]);
		buffer_release(&out);
	}
}

static void splits_host_and_port(void **state)
{
	static const char *const bad[] = { "host", "h:0", "h:65536", "h:1x", ":1", "::1", "/a:1" };
	char host[16];
	uint16_t port;

	(void)state;
	assert_true(address_split("[::1]:13666", host, sizeof(host), &port));
	assert_string_equal(host, "::1");
	assert_int_equal(port, 13666);
	for (size_t i = 0; i < COUNT_OF(bad); i++)
		assert_false(address_split(bad[i], host, sizeof(host), &port));
}

static void error_codes_map_to_errno(void **state)
{
	(void)state;
	assert_int_equal(protocol_error_errno("not-found: no screen"), ENOENT);
	assert_int_equal(protocol_error_errno("Invalid command"), EINVAL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(splits_quotes_and_escapes),
		cmocka_unit_test(names_what_is_wrong_with_a_line),
		cmocka_unit_test(any_text_survives_as_one_word_of_one_line),
		cmocka_unit_test(lines_end_at_lf_cr_or_nul),
		cmocka_unit_test(printable_text_steers_nothing),
		cmocka_unit_test(splits_host_and_port),
		cmocka_unit_test(error_codes_map_to_errno),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
