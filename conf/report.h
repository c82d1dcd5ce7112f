/* Complaints about a file, each one line: "FILE:LINE: cause; fix". */
#ifndef CONF_REPORT_H
#define CONF_REPORT_H

typedef void conf_complaint(void *context, const char *message);

/* Fill in the first three members, and leave the counts zero. */
struct conf_report {
	const char *path;
	conf_complaint *complain;
	void *context;
	int errors, warnings;
};

/*
 * Line 0 is the file as a whole. What a message quotes from the file is made safe to print. After
 * 50 errors one line says that there are more, and the rest are only counted.
 */
void conf_error(struct conf_report *report, int line, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

/* For what does not stop the file from being used: "FILE:LINE: warning: ...". */
void conf_warning(struct conf_report *report, int line, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

#endif
