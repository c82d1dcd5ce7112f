/* Text files as people save them: UTF-8, UTF-16 or Latin-1, any line ends, a BOM or none. */
#ifndef CONF_TEXT_FILE_H
#define CONF_TEXT_FILE_H

#include <stddef.h>

#include "conf/report.h"

enum {
	CONF_MAX_FILE_BYTES = 1024 * 1024
};

/*
 * Both give valid UTF-8 with LF line ends and no BOM, which the caller frees; or NULL after a
 * complaint. The first reads report->path.
 */
char *conf_read_text(struct conf_report *report);
char *conf_decode_text(const void *bytes, size_t size, struct conf_report *report);

#endif
