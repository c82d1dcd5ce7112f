/* Probes take readings. A reading is text, with one value on each line. */
#ifndef CLIENT_DASH_PROBE_H
#define CLIENT_DASH_PROBE_H

#include <stdint.h>
#include <time.h>

#include "protocol/buffer.h"

enum {
	PROBE_MAX_BYTES = 4096
};

struct probe_request {
	const char *root;     /* goes before /proc and /sys */
	const char *argument; /* "" if there is none */
	time_t time;
};

enum probe_kind {
	PROBE_QUICK, /* only reads the kernel's memory */
	PROBE_CLOCK, /* quick, and due on each whole second */
	PROBE_SLOW   /* may wait for a driver, a mount or a program, so it runs in a child */
};

struct probe {
	enum probe_kind kind;
	uint32_t least_refresh_ms;
	const char *origin; /* of a slow probe's errors, if the value's name does not tell */

	/* Returns 0 or -errno. */
	int (*read)(const struct probe_request *request, struct buffer *out);

	/* For counters: the values between two readings. False if those do not compare. */
	bool (*rate)(const char *before, const char *after, int64_t elapsed_ms, struct buffer *out);
};

/* The lines of the readings that have several. */
enum {
	SPACE_PERCENT,
	SPACE_USED,
	SPACE_FREE,
	SPACE_TOTAL,
	SPACE_SWAP
};

enum {
	LOAD_1,
	LOAD_5,
	LOAD_15
};

enum {
	TRAFFIC_RECEIVED,
	TRAFFIC_SENT
};

enum {
	FAILED_COUNT,
	FAILED_NAMES
};

extern const struct probe probe_clock, probe_command, probe_file;
extern const struct probe probe_cpu, probe_disk, probe_frequency, probe_host, probe_load,
	probe_memory, probe_temperature, probe_uptime;
extern const struct probe probe_interface, probe_ip, probe_ip6, probe_link, probe_traffic,
	probe_wifi;
extern const struct probe probe_failed, probe_unit;

/* Appends the start of the file at root + path. Returns 0 or -errno. */
int probe_read_file(const char *root, const char *path, size_t max_bytes, struct buffer *out);

/* Reads up to count numbers that blanks separate. Returns how many there were. */
size_t probe_scan(const char *text, double *numbers, size_t count);

/* The start of the next line, or NULL after the last. */
const char *probe_next_line(const char *text);

/* What follows "label:" on the line that starts with it, indented or not; or NULL. */
const char *probe_find_label(const char *text, const char *label);

#endif
