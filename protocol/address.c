#include "protocol/address.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void address_of_sim(char *path, size_t size, uid_t user)
{
	snprintf(path, size, "/tmp/clcd-sim-%lu.sock", (unsigned long)user);
}

bool address_split(const char *text, char *host, size_t host_size, uint16_t *port)
{
	const char *colon = strrchr(text, ':');

	if (!colon || strchr(text, '/') || colon[1 + strspn(colon + 1, "0123456789")] != '\0')
		return false;

	const unsigned long number = strtoul(colon + 1, NULL, 10);
	size_t length = (size_t)(colon - text);

	if (length > 2 && text[0] == '[' && text[length - 1] == ']') {
		text++;
		length -= 2;
	} else if (memchr(text, ':', length)) {
		return false;
	}
	if (number == 0 || number > UINT16_MAX || length == 0 || length >= host_size)
		return false;
	memcpy(host, text, length);
	host[length] = '\0';
	*port = (uint16_t)number;
	return true;
}
