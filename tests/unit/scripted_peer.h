/*
 * A stand-in for the daemon on a real socket. It takes a step whenever the library would wait, so
 * that a test needs no thread and runs the same way each time. Link with --wrap=poll.
 */
#ifndef TESTS_UNIT_SCRIPTED_PEER_H
#define TESTS_UNIT_SCRIPTED_PEER_H

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "client/lib/clcd.h"
#include "tests/unit/unit.h"

#define MARK "noop complete\n"
#define GREETING(size)                                                                             \
	"connect LCDproc 0.5.9 protocol 0.3 lcd " size " cellwid 5 cellhgt 8\n"                    \
	"success clcdd 1.0.0 extensions 1\nsuccess\n" MARK

static struct peer {
	char folder[32];
	struct sockaddr_un address;
	int listener, socket;
	const char *greeting;
	const char *answer;  /* to the next request; the others get a plain success */
	const char *sending; /* what is left of an answer */
	size_t bytes_a_step;
	bool is_stalled, hangs_up; /* the second, once it has sent an answer or the greeting */
	char heard[1 << 20];
	size_t heard_length, answered;
} peer;

static inline void peer_hang_up(void)
{
	if (peer.socket >= 0)
		close(peer.socket);
	peer.socket = -1;
	peer.sending = "";
	peer.answered = peer.heard_length;
}

static inline void peer_stop(void)
{
	peer_hang_up();
	if (peer.listener >= 0)
		close(peer.listener);
	peer.listener = -1;
	unlink(peer.address.sun_path);
}

static inline void peer_start(void)
{
	peer.listener = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0);
	assert_return_code(
		bind(peer.listener, (struct sockaddr *)&peer.address, sizeof(peer.address)), errno);
	assert_return_code(listen(peer.listener, 8), errno);
}

/* Unasked. */
static inline void peer_say(const char *text)
{
	assert_int_equal(send(peer.socket, text, strlen(text), MSG_NOSIGNAL), strlen(text));
}

static inline void peer_choose_answer(void)
{
	const char *request = peer.heard + peer.answered;
	const char *end = strstr(request, "\nnoop\n");

	if (!end)
		return;
	peer.answered = (size_t)(end - peer.heard) + strlen("\nnoop\n");
	if (strncmp(request, "hello\n", 6) == 0) {
		peer.sending = peer.greeting;
	} else {
		peer.sending = peer.answer ? peer.answer : "success\n" MARK;
		peer.answer = NULL;
	}
}

/* Whether it did anything. */
static inline bool peer_step(void)
{
	if (peer.socket < 0 && peer.listener >= 0)
		peer.socket = accept4(peer.listener, NULL, NULL, SOCK_NONBLOCK);
	if (peer.socket < 0 || peer.is_stalled)
		return false;

	const ssize_t heard = recv(peer.socket, peer.heard + peer.heard_length,
				   sizeof(peer.heard) - peer.heard_length - 1, 0);

	if (heard == 0) {
		peer_hang_up();
		return true;
	}
	peer.heard_length += heard > 0 ? (size_t)heard : 0;
	peer.heard[peer.heard_length] = '\0';
	if (!*peer.sending)
		peer_choose_answer();
	if (!*peer.sending)
		return heard > 0;

	const ssize_t sent = send(peer.socket, peer.sending,
				  strnlen(peer.sending, peer.bytes_a_step), MSG_NOSIGNAL);

	peer.sending += sent > 0 ? sent : 0;
	if (peer.hangs_up && !*peer.sending)
		peer_hang_up();
	return sent > 0;
}

/* What has come since this was last called. */
static inline const char *peer_heard(void)
{
	while (peer_step())
		continue;
	peer.heard[peer.heard_length] = '\0';
	peer.heard_length = peer.answered = 0;
	return peer.heard;
}

int real_poll(struct pollfd *fds, nfds_t count, int timeout) __asm__("__real_poll");
int peer_poll(struct pollfd *fds, nfds_t count, int timeout) __asm__("__wrap_poll");

int peer_poll(struct pollfd *fds, nfds_t count, int timeout)
{
	while (real_poll(fds, count, 0) == 0 && peer_step())
		continue;
	return real_poll(fds, count, timeout);
}

static inline int peer_set_up(void **state)
{
	(void)state;
	memset(&peer, 0, sizeof(peer));
	snprintf(peer.folder, sizeof(peer.folder), "/tmp/clcd-XXXXXX");
	assert_non_null(mkdtemp(peer.folder));
	peer.address.sun_family = AF_UNIX;
	snprintf(peer.address.sun_path, sizeof(peer.address.sun_path), "%s/peer", peer.folder);
	peer.socket = -1;
	peer.greeting = GREETING("wid 20 hgt 4");
	peer.sending = "";
	peer.bytes_a_step = 4096;
	peer_start();
	return 0;
}

static inline int peer_tear_down(void **state)
{
	(void)state;
	peer_stop();
	return rmdir(peer.folder);
}

#endif
