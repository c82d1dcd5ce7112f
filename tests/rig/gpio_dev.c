/* The GPIO character device: ABI 1, which libgpiod 1.6 speaks, and ABI 2. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "tests/rig/lines.h"

static const struct {
	uint32_t request, info;
	uint64_t flag;
} old_flags[] = {
	{ 0, GPIOLINE_FLAG_KERNEL, GPIO_V2_LINE_FLAG_USED },
	{ GPIOHANDLE_REQUEST_INPUT, 0, GPIO_V2_LINE_FLAG_INPUT },
	{ GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT, GPIO_V2_LINE_FLAG_OUTPUT },
	{ GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW, GPIO_V2_LINE_FLAG_ACTIVE_LOW },
	{ GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP,
	  GPIO_V2_LINE_FLAG_BIAS_PULL_UP },
	{ GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN,
	  GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN },
	{ GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE,
	  GPIO_V2_LINE_FLAG_BIAS_DISABLED },
};

/* A request for lines, from either ABI. */
struct wish {
	int abi;
	const uint32_t *offsets;
	uint32_t count;
	const char *consumer;
	struct line_settings settings;
	int *fd;
};

static uint64_t pack(const uint8_t values[GPIOHANDLES_MAX], unsigned count)
{
	uint64_t bits = 0;

	for (unsigned i = 0; i < count && i < GPIOHANDLES_MAX; i++)
		bits |= values[i] ? LINE(i) : 0;
	return bits;
}

static struct line_settings old_settings(uint32_t request_flags, uint64_t values)
{
	struct line_settings settings = { .values = values };
	uint64_t flags = 0;

	for (size_t i = 0; i < COUNT(old_flags); i++)
		flags |= request_flags & old_flags[i].request ? old_flags[i].flag : 0;
	for (size_t i = 0; i < BOARD_MAX_LINES; i++)
		settings.flags[i] = flags;
	return settings;
}

static struct line_settings new_settings(const struct gpio_v2_line_config *config)
{
	struct line_settings settings = { 0 };

	for (size_t i = 0; i < BOARD_MAX_LINES; i++)
		settings.flags[i] = config->flags;
	/* Backwards, because the first attribute that names a line wins. */
	for (size_t place = config->num_attrs; place-- > 0;) {
		const struct gpio_v2_line_attribute *attribute = &config->attrs[place].attr;
		const uint64_t mask = config->attrs[place].mask;

		if (attribute->id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
			settings.values = (settings.values & ~mask) | (attribute->values & mask);
		for (size_t i = 0; i < BOARD_MAX_LINES; i++)
			if (attribute->id == GPIO_V2_LINE_ATTR_ID_FLAGS && (mask & LINE(i)))
				settings.flags[i] = attribute->flags;
	}
	return settings;
}

static struct wish old_handle_wish(struct gpiohandle_request *request)
{
	return (struct wish){
		.abi = 1,
		.offsets = request->lineoffsets,
		.count = request->lines,
		.consumer = request->consumer_label,
		.settings =
			old_settings(request->flags, pack(request->default_values, request->lines)),
		.fd = &request->fd,
	};
}

static struct wish old_event_wish(struct gpioevent_request *request)
{
	struct wish wish = {
		.abi = 1,
		.offsets = &request->lineoffset,
		.count = 1,
		.consumer = request->consumer_label,
		.settings = old_settings(request->handleflags | GPIOHANDLE_REQUEST_INPUT, 0),
		.fd = &request->fd,
	};

	if (request->eventflags & GPIOEVENT_REQUEST_RISING_EDGE)
		wish.settings.flags[0] |= GPIO_V2_LINE_FLAG_EDGE_RISING;
	if (request->eventflags & GPIOEVENT_REQUEST_FALLING_EDGE)
		wish.settings.flags[0] |= GPIO_V2_LINE_FLAG_EDGE_FALLING;
	return wish;
}

static struct wish new_wish(struct gpio_v2_line_request *request)
{
	return (struct wish){
		.abi = 2,
		.offsets = request->offsets,
		.count = request->num_lines,
		.consumer = request->consumer,
		.settings = new_settings(&request->config),
		.fd = &request->fd,
	};
}

static int grant(struct board *board, const struct handle *chip, struct wish wish,
		 struct handle *lines, int *fd)
{
	if (wish.count == 0 || wish.count > BOARD_MAX_LINES)
		return -EINVAL;
	*lines = *chip;
	lines->kind = HANDLE_LINES;
	lines->abi = wish.abi;
	lines->count = wish.count;
	for (unsigned i = 0; i < wish.count; i++) {
		if (wish.offsets[i] >= chip->node->line_count)
			return -EINVAL;
		lines->offsets[i] = (uint8_t)wish.offsets[i];
	}
	*fd = lines_take(board, lines, wish.consumer, &wish.settings);
	if (*fd < 0)
		return *fd;
	*wish.fd = *fd;
	return 0;
}

static int describe_chip(const struct node *chip, struct gpiochip_info *info)
{
	*info = (struct gpiochip_info){ .lines = chip->line_count };
	snprintf(info->name, sizeof(info->name), "gpiochip%d", chip->number);
	memcpy(info->label, chip->label, sizeof(info->label));
	return 0;
}

static int describe_line(const struct node *chip, struct gpio_v2_line_info *info)
{
	if (info->offset >= chip->line_count)
		return -EINVAL;

	const struct line *line = &chip->lines[info->offset];

	*info = (struct gpio_v2_line_info){ .offset = info->offset,
					    .flags = line->flags & GPIO_V2_LINE_FLAG_OUTPUT };
	memcpy(info->name, line->name, sizeof(info->name));
	if (line_is_held(line)) {
		info->flags = line->flags | GPIO_V2_LINE_FLAG_USED;
		memcpy(info->consumer, line->consumer, sizeof(info->consumer));
	}
	if (!(info->flags & GPIO_V2_LINE_FLAG_OUTPUT))
		info->flags |= GPIO_V2_LINE_FLAG_INPUT;
	return 0;
}

static int describe_old_line(const struct node *chip, struct gpioline_info *old)
{
	struct gpio_v2_line_info info = { .offset = old->line_offset };
	const int error = describe_line(chip, &info);

	old->flags = 0;
	for (size_t i = 0; i < COUNT(old_flags); i++)
		old->flags |= info.flags & old_flags[i].flag ? old_flags[i].info : 0;
	memcpy(old->name, info.name, sizeof(old->name));
	memcpy(old->consumer, info.consumer, sizeof(old->consumer));
	return error;
}

int gpio_chip_ioctl(struct board *board, const struct handle *chip, unsigned request,
		    void *argument, struct handle *lines, int *fd)
{
	switch (request) {
	case GPIO_GET_CHIPINFO_IOCTL:
		return describe_chip(chip->node, argument);
	case GPIO_GET_LINEINFO_IOCTL:
		return describe_old_line(chip->node, argument);
	case GPIO_V2_GET_LINEINFO_IOCTL:
		return describe_line(chip->node, argument);
	case GPIO_GET_LINEHANDLE_IOCTL:
		return grant(board, chip, old_handle_wish(argument), lines, fd);
	case GPIO_GET_LINEEVENT_IOCTL:
		return grant(board, chip, old_event_wish(argument), lines, fd);
	case GPIO_V2_GET_LINE_IOCTL:
		return grant(board, chip, new_wish(argument), lines, fd);
	default:
		return -EINVAL;
	}
}

static int old_lines_ioctl(struct board *board, const struct handle *lines, unsigned request,
			   void *argument)
{
	struct gpiohandle_data *data = argument;
	const struct gpiohandle_config *config = argument;
	struct line_settings settings;
	uint64_t values = 0;
	int error;

	switch (request) {
	case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
		return lines_set(board, lines, UINT64_MAX, pack(data->values, lines->count));
	case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
		error = lines_get(board, lines, &values);
		for (size_t i = 0; i < GPIOHANDLES_MAX; i++)
			data->values[i] = values >> i & 1;
		return error;
	case GPIOHANDLE_SET_CONFIG_IOCTL:
		settings = old_settings(config->flags, pack(config->default_values, lines->count));
		return lines_configure(board, lines, &settings);
	default:
		return -EINVAL;
	}
}

static int new_lines_ioctl(struct board *board, const struct handle *lines, unsigned request,
			   void *argument)
{
	struct gpio_v2_line_values *data = argument;
	struct line_settings settings;
	uint64_t values = 0;
	int error;

	switch (request) {
	case GPIO_V2_LINE_SET_VALUES_IOCTL:
		return data->mask ? lines_set(board, lines, data->mask, data->bits) : -EINVAL;
	case GPIO_V2_LINE_GET_VALUES_IOCTL:
		error = data->mask ? lines_get(board, lines, &values) : -EINVAL;
		data->bits = values & data->mask;
		return error;
	case GPIO_V2_LINE_SET_CONFIG_IOCTL:
		settings = new_settings(argument);
		return lines_configure(board, lines, &settings);
	default:
		return -EINVAL;
	}
}

int gpio_lines_ioctl(struct board *board, const struct handle *lines, unsigned request,
		     void *argument)
{
	return (lines->abi == 1 ? old_lines_ioctl : new_lines_ioctl)(board, lines, request,
								     argument);
}
