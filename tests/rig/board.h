/*
 * The rig's hardware: device nodes and what is wired to them. It lives in a file that the test and
 * the programs under test all map, so it holds no pointers, and outlasts any of those programs.
 */
#ifndef TESTS_RIG_BOARD_H
#define TESTS_RIG_BOARD_H

#include <limits.h>
#include <linux/gpio.h>
#include <pthread.h>
#include <sys/types.h>

#include "tests/rig/expander.h"

#define EXPORT __attribute__((visibility("default")))
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum {
	BOARD_MAX_NODES = 8,
	BOARD_MAX_DEVICES = 16,
	BOARD_MAX_LINES = 64,
	BOARD_ROOT_SIZE = 256,
};

enum node_kind {
	NODE_I2C,
	NODE_GPIO
};

struct line {
	char name[GPIO_MAX_NAME_SIZE], consumer[GPIO_MAX_NAME_SIZE];
	pid_t holder;	/* 0: free */
	uint64_t flags; /* GPIO_V2_LINE_FLAG_* */
	bool level;	/* at the pin, while it is an output */
	int abi, queue; /* how its edges are reported, and the first line of its request */
};

/* /dev/i2c-N or /dev/gpiochipN. An empty file stands for it, so that locks on it are real. */
struct node {
	enum node_kind kind;
	int number;
	uint64_t inode;
	int64_t group, open_error;
	int64_t generation; /* descriptors from an earlier one are dead */
	int64_t hangs, hung_calls;
	int64_t transfers, clocks;
	int64_t free_ns;

	int64_t clock_hz, functions, longest_message, refusal_error;

	char label[GPIO_MAX_NAME_SIZE];
	unsigned line_count;
	struct line lines[BOARD_MAX_LINES];
	uint64_t forced_high, forced_low; /* by buttons */
};

/* An expander at an address, or a module straight on GPIO lines, which uses only that part. */
struct device {
	int node, address;
	struct expander_model expander;
	struct geometry geometry;
	int64_t cold;	      /* power comes when its node is first opened */
	int64_t owned;	      /* by a kernel driver */
	int64_t refuse_after; /* bytes of a message, or GPIO calls; negative: never */
	int64_t writes, reads, bytes_written;
};

struct board {
	pthread_mutex_t lock;
	char root[BOARD_ROOT_SIZE]; /* holds dev/, sys/ and the board's file */
	uint64_t file_system;
	bool takes_wire_time;
	int64_t skipped_ns;
	int node_count, device_count;
	struct node nodes[BOARD_MAX_NODES];
	struct device devices[BOARD_MAX_DEVICES];
};

/* NULL and errno on failure. */
struct board *board_map(const char *root, bool create);
void board_lock(struct board *board);
void board_unlock(struct board *board);

/* The rest need the lock. Those that wait give it up meanwhile. */

/*
 * The hardware's time: the monotonic clock, plus all the wire time that was not waited for. It
 * never runs slower than the programs' clock, so load can lengthen a gap but cannot shorten one.
 */
int64_t board_now(const struct board *board);

/* Ends a call that occupies the node until end_ns, by waiting or by skipping ahead. */
void board_occupy(struct board *board, struct node *node, int64_t end_ns);

/* Waits while the node hangs or is occupied. */
void board_await_node(struct board *board, struct node *node);

/* NULL if there is none. A module on GPIO lines has address 0. */
struct device *board_device(struct board *board, const struct node *node, int address);

void board_power_cycle(struct board *board, struct device *device);

#endif
