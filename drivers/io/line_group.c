#include "drivers/io/line_group.h"

int line_group_open(struct line_group *group, const char *chip, struct gpio_request *request,
		    const struct pin *pins, size_t count, struct cause *cause)
{
	int error = gpio_chip_open(&group->chip, chip, cause);

	for (size_t i = 0; !error && i < count; i++)
		error = gpio_request_add(request, group->chip, &pins[i], cause);
	return error ? error : gpio_lines_open(&group->lines, group->chip, request, cause);
}

void line_group_close(struct line_group *group)
{
	gpio_lines_close(group->lines);
	gpio_chip_close(group->chip);
	*group = (struct line_group){ 0 };
}
