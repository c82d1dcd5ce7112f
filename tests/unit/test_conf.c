/* Files as people save them, and values as people write them. */
#include <errno.h>
#include <stdlib.h>

#include "conf/ini.h"
#include "conf/text_file.h"
#include "conf/value.h"
#include "tests/unit/complaints.h"

#define BYTES(literal) literal, sizeof(literal) - 1

/* Gives "[section]key=value|" for each entry, or the complaints if there are any. */
static const char *outline(const char *bytes, size_t size)
{
	static struct buffer result;
	struct conf_report report = { .path = "f",
				      .complain = collect_complaint,
				      .context = &result };
	struct conf_ini ini = { 0 };

	buffer_truncate(&result, 0);

	char *text = conf_decode_text(bytes, size, &report);

	if (text)
		conf_ini_parse(&ini, text, &report);
	for (size_t i = 0; !report.errors && i < ini.section_count; i++)
		for (size_t j = 0; j < ini.sections[i].entry_count; j++)
			buffer_printf(&result, "[%s]%s=%s|", ini.sections[i].name,
				      ini.sections[i].entries[j].key,
				      ini.sections[i].entries[j].value);
	conf_ini_release(&ini);
	free(text);
	return buffer_text(&result);
}

static void encodings_and_line_ends_do_not_matter(void **state)
{
	static const struct {
		const char *bytes;
		size_t size;
	} files[] = {
		{ BYTES("[s]\nk=\xc3\xa9\xe2\x82\xac\n") },
		{ BYTES("\xef\xbb\xbf[s]\r\nk=\xc3\xa9\xe2\x82\xac") },
		{ BYTES("[s]\rk=\xe9\x80\r\x1a") },
		{ BYTES("; \xe9\r\r\n[s]\r\r\nk=\xc3\xa9\xe2\x82\xac\r\r\n") },
		{ BYTES("\xff\xfe[\0s\0]\0\r\0\n\0k\0=\0\xe9\0\xac\x20") },
		{ BYTES("\xfe\xff\0[\0s\0]\0\n\0k\0=\0\xe9\x20\xac") },
		{ BYTES("[\0s\0]\0\n\0k\0=\0\xe9\0\xac\x20") },
	};

	(void)state;
	for (size_t i = 0; i < COUNT_OF(files); i++)
		assert_string_equal(outline(files[i].bytes, files[i].size), "[s]k=é€|");
	assert_string_equal(outline(BYTES("\xff\xfek\0=\0\x3d\xd8\x00\xde")), "[]k=\U0001f600|");
	assert_contains(outline(BYTES("\xff\xfek\0=\0\x3d\xd8")), "f:1: not text");
	assert_contains(outline(BYTES("; \xe2\xe0\xeb\xf3\nk=\xe2\xe0\xeb\xf3")),
			"f:2: warning: not UTF-8");
	assert_contains(outline(BYTES("k=\xeb \xc3\xa9")), "f:1: warning: not UTF-8");
	assert_contains(outline(BYTES("k=\xeb \xc3\xa9")), "[]k=ë é|");
	assert_contains(outline(BYTES("a=1\nb=2 and some more text\0\0")), "f:2: not text");
}

static void lines_are_read_as_they_are_meant(void **state)
{
	static const char *const cases[][2] = {
		{ "  [ s ] ; c\n\ta = 1\n    b: 2", "[s]a=1|[s]b=2|" },
		{ "[s]\na=1\n[t]\nb=2\n[S]\nc=3", "[s]a=1|[s]c=3|[t]b=2|" },
		{ "a = x ; c\nb = y\t# c\nc = ; c\nd = # c", "[]a=x|[]b=y|[]c=|[]d=|" },
		{ "a = #ff8800 # c\nb = x;y#z", "[]a=#ff8800|[]b=x;y#z|" },
		{ "a = \" x ; \\\" \" ; c\nb = ' \\n # '", "[]a= x ; \" |[]b= \\n # |" },
		{ "a = echo 'x ; y' ; c\nb = it's ; isn't", "[]a=echo 'x ; y'|[]b=it's|" },
		{ "a\xc2\xa0=\xc2\xa0x=y:z\xc2\xa0", "[]a=x=y:z|" },
		{ "a=1\nA=2", "f:2: 'A' is already set on line 1; remove one of the two\n" },
		{ "\na = \"x", "f:2: the value of 'a' has no closing quote; add one\n" },
		{ "[s] a=1", "f:1: text after the heading [s]; put it on a line of its own\n" },
		{ "[s\na=1", "f:1: '[s' is not a heading; write [name], of at most 48 bytes\n" },
		{ "\033[2J",
		  "f:1: cannot read '?[2J'; write 'key = value', or start a comment with ;\n" },
	};

	(void)state;
	for (size_t i = 0; i < COUNT_OF(cases); i++)
		assert_string_equal(outline(cases[i][0], strlen(cases[i][0])), cases[i][1]);
}

static void lines_may_be_long_but_not_endless(void **state)
{
	struct buffer file = { 0 };

	(void)state;
	buffer_printf(&file, "; %05000d\n%300sk%300s= %05000d\nz=1", 0, "", "", 7);
	assert_int_equal(strlen(outline(buffer_text(&file), file.length)),
			 5000 + strlen("[]k=|[]z=1|"));
	buffer_truncate(&file, 0);
	for (int line = 0; line < 5000; line++)
		buffer_add(&file, "junk\n");

	const char *complaints = outline(buffer_text(&file), file.length);

	assert_contains(complaints, "f:50: cannot read 'junk'");
	assert_contains(complaints, "too many errors");
	assert_null(strstr(complaints, "f:51:"));
	buffer_printf(&file, "%*s", CONF_MAX_FILE_BYTES, "");
	assert_contains(outline(buffer_text(&file), file.length), "larger than 1024 KiB");
	buffer_release(&file);
}

static void any_value_is_written_so_that_it_reads_back(void **state)
{
	static const char *const pieces[] = { "a", " ",	 "\t", ";", "#",       "\"",
					      "'", "\\", "=",  "é", "\xc2\xa0" };
	struct buffer value = { 0 }, line = { 0 }, expected = { 0 };
	uint64_t seed = 1;

	(void)state;
	for (int round = 0; round < 5000; round++) {
		for (uint32_t length = random_below(&seed, 7); length > 0; length--)
			buffer_add(&value, pieces[random_below(&seed, COUNT_OF(pieces))]);
		buffer_add(&line, "k = ");
		conf_ini_add_value(&line, buffer_text(&value));
		buffer_printf(&expected, "[]k=%s|", buffer_text(&value));
		assert_string_equal(outline(buffer_text(&line), line.length),
				    buffer_text(&expected));
		buffer_release(&value);
		buffer_release(&line);
		buffer_release(&expected);
	}
}

static void times_need_a_unit_and_cannot_overflow(void **state)
{
	static const struct {
		const char *text, *shortest;
		uint32_t milliseconds;
	} good[] = {
		{ "0", "0", 0 },
		{ "500MS", "500ms", 500 },
		{ "1.5 min", "90s", 90000 },
		{ "1h 30m", "90m", 5400000 },
		{ ".0001s", "1ms", 1 },
		{ "49d", "49d", 4233600000 },
	};
	static const char *const bad[] = { "",	 "10",	"-1s",	"s",
					   "1x", "50d", "1,5s", "99999999999999999999999d" };
	struct conf_advice advice;
	char text[CONF_FORMAT_SIZE];
	uint32_t milliseconds;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(good); i++) {
		assert_int_equal(conf_parse_duration(good[i].text, &milliseconds, &advice), 0);
		assert_int_equal(milliseconds, good[i].milliseconds);
		assert_string_equal(conf_format_duration(milliseconds, text), good[i].shortest);
	}
	for (size_t i = 0; i < COUNT_OF(bad); i++)
		assert_int_equal(conf_parse_duration(bad[i], &milliseconds, &advice), -EINVAL);
}

static void numbers_and_colours_are_exact(void **state)
{
	static const char *const bad[] = { "", "0x", "1.0", "101", "-6", "18446744073709551617" };
	struct conf_advice advice;
	struct conf_color color;
	char text[CONF_FORMAT_SIZE];
	int64_t number;

	(void)state;
	assert_int_equal(conf_parse_integer("010", -5, 100, &number, &advice), 0);
	assert_int_equal(number, 10);
	assert_int_equal(conf_parse_integer("0X1f", -5, 100, &number, &advice), 0);
	assert_int_equal(number, 31);
	for (size_t i = 0; i < COUNT_OF(bad); i++)
		assert_int_equal(conf_parse_integer(bad[i], -5, 100, &number, &advice), -EINVAL);
	assert_int_equal(conf_parse_color("#1aF", &color, &advice), 0);
	assert_string_equal(conf_format_color(color, text), "#11aaff");
	assert_int_equal(conf_parse_color("FF0000", &color, &advice), 0);
	assert_string_equal(conf_format_color(color, text), "red");
	assert_int_equal(conf_parse_color("gren", &color, &advice), -EINVAL);
	assert_contains(advice.text, "did you mean 'green'?");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(encodings_and_line_ends_do_not_matter),
		cmocka_unit_test(lines_are_read_as_they_are_meant),
		cmocka_unit_test(lines_may_be_long_but_not_endless),
		cmocka_unit_test(any_value_is_written_so_that_it_reads_back),
		cmocka_unit_test(times_need_a_unit_and_cannot_overflow),
		cmocka_unit_test(numbers_and_colours_are_exact),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
