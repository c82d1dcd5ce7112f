#include "conf/report.h"

#include <stdarg.h>

#include "protocol/utf8.h"

enum {
	MAX_COMPLAINTS = 50,
	MAX_CHARACTERS = 600
};

__attribute__((format(printf, 4, 0))) static void complain(const struct conf_report *report,
							   int line, const char *kind,
							   const char *format, va_list args)
{
	struct buffer cause = { 0 }, message = { 0 };

	buffer_vprintf(&cause, format, args);
	utf8_add_printable(&message, report->path, MAX_CHARACTERS);
	if (line > 0)
		buffer_printf(&message, ":%d", line);
	buffer_printf(&message, ": %s", kind);
	utf8_add_printable(&message, buffer_text(&cause), MAX_CHARACTERS);
	report->complain(report->context,
			 cause.failed || message.failed ? "out of memory" : buffer_text(&message));
	buffer_release(&cause);
	buffer_release(&message);
}

void conf_error(struct conf_report *report, int line, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report->errors++;
	if (report->errors <= MAX_COMPLAINTS)
		complain(report, line, "", format, args);
	else if (report->errors == MAX_COMPLAINTS + 1)
		complain(report, 0, "", "too many errors to list; is this the right file?", args);
	va_end(args);
}

void conf_warning(struct conf_report *report, int line, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report->warnings++;
	complain(report, line, "warning: ", format, args);
	va_end(args);
}
