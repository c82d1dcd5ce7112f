/* The stable codes in "huh? CODE: message". */
#ifndef PROTOCOL_ERRORS_H
#define PROTOCOL_ERRORS_H

enum protocol_error {
	ERROR_SYNTAX,
	ERROR_UNKNOWN_COMMAND,
	ERROR_USAGE,
	ERROR_INVALID,
	ERROR_STATE,
	ERROR_NOT_FOUND,
	ERROR_EXISTS,
	ERROR_DENIED,
	ERROR_LIMIT,
	ERROR_NO_MEMORY,
	ERROR_STORAGE,
};

const char *protocol_error_code(enum protocol_error error);

/* The positive errno for the code at the start of text; EINVAL if it has none that we know. */
int protocol_error_errno(const char *text);

#endif
