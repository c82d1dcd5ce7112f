/* Files under /sys/class. They are plain files, except that a write obeys the kernel's rules. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/rig/kernel.h"

enum {
	VALUE_SIZE = 32
};

/* 0 if there is no such attribute. */
static long long number_in(const char *folder, const char *name)
{
	char path[PATH_MAX + NAME_MAX], text[VALUE_SIZE] = "";

	snprintf(path, sizeof(path), "%s/%s", folder, name);

	FILE *file = fopen(path, "re");

	if (!file)
		return 0;

	const bool has_line = fgets(text, sizeof(text), file);

	fclose(file);
	return has_line ? strtoll(text, NULL, 10) : 0;
}

/* The test has made the channel's folder, under a hidden name. */
static int export_channel(const char *chip, long long channel)
{
	char hidden[PATH_MAX + VALUE_SIZE], shown[PATH_MAX + VALUE_SIZE];

	if (channel < 0 || channel >= number_in(chip, "npwm"))
		return -ENODEV;
	snprintf(hidden, sizeof(hidden), "%s/.pwm%lld", chip, channel);
	snprintf(shown, sizeof(shown), "%s/pwm%lld", chip, channel);
	return rename(hidden, shown) < 0 ? -EBUSY : 0;
}

static int check_pwm(const char *channel, const char *name, long long value)
{
	const long long period = strcmp(name, "period") ? number_in(channel, "period") : value;
	const long long duty =
		strcmp(name, "duty_cycle") ? number_in(channel, "duty_cycle") : value;

	return period == 0 || duty > period ? -EINVAL : 0;
}

int attribute_write(int fd, const void *bytes, size_t count)
{
	char link[VALUE_SIZE], folder[PATH_MAX] = "", text[VALUE_SIZE] = "";
	int error = 0;

	snprintf(link, sizeof(link), "/proc/self/fd/%d", fd);
	if (count >= sizeof(text) || readlink(link, folder, sizeof(folder) - 1) < 0)
		return -EINVAL;
	memcpy(text, bytes, count);

	const long long value = strtoll(text, NULL, 10);
	char *name = strrchr(folder, '/');

	*name++ = '\0';
	if (strcmp(name, "export") == 0)
		error = export_channel(folder, value);
	else if (strstr(folder, "/sys/class/pwm/"))
		error = check_pwm(folder, name, value);
	if (error)
		return error;
	if (pwrite(fd, text, count, 0) < 0 || ftruncate(fd, (off_t)count) < 0)
		return -errno;
	return (int)count;
}
