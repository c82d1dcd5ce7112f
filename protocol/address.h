/* Where daemons listen. */
#ifndef PROTOCOL_ADDRESS_H
#define PROTOCOL_ADDRESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#define SYSTEM_SOCKET_PATH "/run/clcd/clcd.sock"

/*
 * The socket of a user's "clcdd --sim". It is in a shared folder so that every terminal finds it,
 * whatever its environment; a client must therefore check who is at the other end.
 */
void address_of_sim(char *path, size_t size, uid_t user);

/* Splits HOST:PORT or [HOST]:PORT. False if text is neither, or the host does not fit. */
bool address_split(const char *text, char *host, size_t host_size, uint16_t *port);

#endif
