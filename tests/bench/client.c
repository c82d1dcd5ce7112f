/*
 * client PORT ROUNDS DEPTH PAUSE_US: times a server's replies, without an interpreter's overhead.
 * Each round sends DEPTH updates at once, and prints the nanoseconds until the last reply. Rounds
 * are up to PAUSE_US apart. The screen ends up showing the number of updates, and stays until
 * standard input ends.
 */
#include <arpa/inet.h>
#include <err.h>
#include <inttypes.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
	MAX_DEPTH = 1000,
	LINE_SIZE = 256
};

static int64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

static long number(const char *text, long most)
{
	char *end;
	const long value = strtol(text, &end, 10);

	if (end == text || *end || value < 0 || value > most)
		errx(2, "%s is not a number from 0 to %ld", text, most);
	return value;
}

static FILE *connect_to(long port)
{
	const struct sockaddr_in address = { .sin_family = AF_INET,
					     .sin_port = htons((uint16_t)port),
					     .sin_addr = { htonl(INADDR_LOOPBACK) } };
	const int fd = socket(AF_INET, SOCK_STREAM, 0), on = 1;

	if (fd < 0 || setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on)) < 0 ||
	    connect(fd, (const struct sockaddr *)&address, sizeof(address)) < 0)
		err(1, "cannot connect");

	FILE *server = fdopen(fd, "r");

	if (!server)
		err(1, "fdopen");
	return server;
}

static void exchange(FILE *server, const char *lines, long replies)
{
	const size_t length = strlen(lines);
	char reply[LINE_SIZE];

	if (write(fileno(server), lines, length) != (ssize_t)length)
		err(1, "cannot send");
	while (replies > 0) {
		if (!fgets(reply, sizeof(reply), server))
			errx(1, "the server closed the connection");
		if (strncmp(reply, "huh?", 4) == 0)
			errx(1, "%s", reply);
		replies -= strcmp(reply, "success\n") == 0 || strncmp(reply, "connect ", 8) == 0;
	}
}

int main(int argc, char **argv)
{
	static char lines[MAX_DEPTH * LINE_SIZE];
	unsigned short seed[3] = { 1, 2, 3 };
	long updates = 0;

	if (argc != 5)
		errx(2, "usage: client PORT ROUNDS DEPTH PAUSE_US");

	const long rounds = number(argv[2], 1000000), depth = number(argv[3], MAX_DEPTH);
	const long pause_us = number(argv[4], 999999);
	FILE *server = connect_to(number(argv[1], UINT16_MAX));

	exchange(server, "hello\n", 1);
	exchange(server, "screen_add s\nwidget_add s w string\n", 2);
	for (long round = 0; round < rounds; round++) {
		char *end = lines;

		for (long i = 0; i < depth; i++)
			end += snprintf(end, LINE_SIZE, "widget_set s w 1 1 %ld\n", ++updates);
		if (pause_us)
			usleep((useconds_t)(nrand48(seed) % pause_us));

		const int64_t start_ns = now_ns();

		exchange(server, lines, depth);
		printf("%" PRId64 "\n", now_ns() - start_ns);
	}
	if (fflush(stdout) != 0)
		err(1, "cannot print");
	while (getchar() != EOF)
		;
	return fclose(server) != 0;
}
