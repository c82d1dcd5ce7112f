/*
 * The hardware that Debian's kernel cannot simulate: an I2C adapter with a backpack that can be
 * read and unplugged, a PWM chip, a LED and a one-button input device.
 */
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/input.h>
#include <linux/leds.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>

/* The models use two of the kernel's names. */
#define module lcd_module
#pragma push_macro("module_init")
#undef module_init
#include "tests/rig/expander.h"
#pragma pop_macro("module_init")
#undef module

enum {
	BACKPACK_ADDRESS = 0x27,
	CLOCK_HZ = 100000,
};

static struct expander_model backpack;
static bool plugged = true, powered;
module_param(plugged, bool, 0644);
module_param(powered, bool, 0644); /* clearing it is a power cut */

static void power_backpack(void)
{
	static const struct wiring wiring = {
		.rs = LINE(0),
		.rw = LINE(1),
		.e = { LINE(2) },
		.backlight = LINE(3),
		.data = { [4] = LINE(4), LINE(5), LINE(6), LINE(7) },
	};

	if (plugged && !powered)
		expander_model_init(&backpack, MODEL_PCF8574, &wiring, MODEL_HD44780, MODEL_53_US);
	powered = plugged;
}

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	int64_t end_ns = ktime_get_ns();

	power_backpack();
	for (const struct i2c_msg *message = messages; message < messages + count; message++) {
		if (!powered || message->addr != BACKPACK_ADDRESS)
			return -ENXIO;
		if (message->flags & I2C_M_RD)
			end_ns = expander_model_read(&backpack, message->buf, message->len,
						     CLOCK_HZ, end_ns);
		else
			end_ns = expander_model_write(&backpack, message->buf, message->len,
						      CLOCK_HZ, end_ns);
	}
	while (ktime_before(ktime_get(), end_ns))
		usleep_range(50, 500);
	return count;
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = { .master_xfer = transfer,
						.functionality = functionality };
static struct i2c_adapter adapter = {
	.owner = THIS_MODULE, .algo = &algorithm, .name = "test_board", .nr = 1
};

/* The kernel remembers the state of a PWM channel and of a LED, and shows it in sysfs. */
static int apply_pwm(struct pwm_chip *chip, struct pwm_device *pwm, const struct pwm_state *state)
{
	return 0;
}

static void set_led(struct led_classdev *led, enum led_brightness brightness)
{
}

static const struct pwm_ops pwm_ops = { .owner = THIS_MODULE, .apply = apply_pwm };
static struct pwm_chip pwm = { .ops = &pwm_ops, .npwm = 2 };
static struct led_classdev led = { .name = "test_board",
				   .max_brightness = 100,
				   .brightness_set = set_led };

static int add_button(struct device *board)
{
	struct input_dev *button = devm_input_allocate_device(board);

	if (!button)
		return -ENOMEM;
	button->name = "test_board";
	input_set_capability(button, EV_KEY, KEY_ENTER);
	return input_register_device(button);
}

static int probe(struct platform_device *board)
{
	int error = add_button(&board->dev);

	pwm.dev = &board->dev;
	adapter.dev.parent = &board->dev;
	if (!error)
		error = devm_pwmchip_add(&board->dev, &pwm);
	if (!error)
		error = devm_led_classdev_register(&board->dev, &led);
	return error ? error : i2c_add_numbered_adapter(&adapter);
}

static struct platform_driver driver = { .driver.name = "test_board" };

static int __init add_board(void)
{
	return PTR_ERR_OR_ZERO(platform_create_bundle(&driver, probe, NULL, 0, NULL, 0));
}

module_init(add_board);
MODULE_LICENSE("Dual MIT/GPL");
