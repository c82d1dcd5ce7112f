#include "daemon/config/conditions.h"

/* With those of the board. A fault in them is reported when the real settings are resolved. */
static struct pins resolved_pins(const struct settings *settings)
{
	struct panel_config panel = settings->panel;
	struct cause cause;

	return panel_config_resolve(&panel, &cause) == 0 ? panel.pins : settings->panel.pins;
}

static bool has_color_pin(const struct settings *settings)
{
	const struct pins pins = resolved_pins(settings);

	return pins.red.wired || pins.green.wired || pins.blue.wired;
}

static bool is_on_i2c(const struct settings *settings)
{
	return settings->panel.bus == BUS_I2C;
}

static bool is_on_gpio(const struct settings *settings)
{
	return settings->panel.bus == BUS_GPIO;
}

static bool uses_gpio_lines(const struct settings *settings)
{
	return is_on_gpio(settings) || settings->io.button_count || settings->io.output_count ||
	       settings->io.backlight_line.wired;
}

static bool is_wired(const struct settings *settings)
{
	return settings->panel.bus != BUS_SIM;
}

static bool has_light_pin(const struct settings *settings)
{
	return is_wired(settings) &&
	       (has_color_pin(settings) || resolved_pins(settings).backlight.wired);
}

static bool is_healing(const struct settings *settings)
{
	return settings->panel.heal.enabled;
}

static bool has_no_hello(const struct settings *settings)
{
	return !settings->screens.hello[0];
}

static bool is_scrolling(const struct settings *settings)
{
	return settings->screens.scroll_step_ms > 0;
}

static bool is_repeating(const struct settings *settings)
{
	return settings->io.repeat_delay_ms > 0;
}

static bool has_buttons(const struct settings *settings)
{
	return settings->io.button_count > 0;
}

static bool is_dimmable(const struct settings *settings)
{
	return !is_wired(settings) || settings->io.backlight_pwm.chip[0] ||
	       settings->io.backlight_led[0] || settings->backlight.brightness % 100 == 0;
}

static bool is_colored(const struct settings *settings)
{
	return !is_wired(settings) || has_color_pin(settings);
}

static bool is_idling(const struct settings *settings)
{
	return settings->backlight.idle_after_ms > 0;
}

static bool has_night(const struct settings *settings)
{
	return settings->backlight.night_from != settings->backlight.night_until;
}

static bool has_backlight_pwm(const struct settings *settings)
{
	return settings->io.backlight_pwm.chip[0];
}

static bool has_backlight_line(const struct settings *settings)
{
	return settings->io.backlight_line.wired;
}

static bool has_contrast_pwm(const struct settings *settings)
{
	return settings->io.contrast_pwm.chip[0];
}

const struct condition if_i2c = { is_on_i2c,
				  "the panel is not on I2C; set bus = i2c in [display]" };
const struct condition if_gpio = { is_on_gpio,
				   "the panel is not on GPIO; set bus = gpio in [display]" };
const struct condition if_gpio_lines = { uses_gpio_lines,
					 "nothing uses GPIO; set bus = gpio in [display]" };
const struct condition if_wired = { is_wired,
				    "the panel is simulated; set bus to i2c or gpio in [display]" };
const struct condition if_light_pin = {
	has_light_pin, "no pin switches the backlight; set bus in [display] and backlight in [pins]"
};
const struct condition if_healing = { is_healing, "heal is off; turn it on" };
const struct condition if_no_hello = { has_no_hello,
				       "hello is the idle screen; remove one of the two" };
const struct condition if_scrolling = { is_scrolling, "nothing scrolls; set scroll_step" };
const struct condition if_repeating = { is_repeating, "keys do not repeat; set repeat_delay" };
const struct condition if_buttons = { has_buttons, "there are no buttons; set lines" };
const struct condition if_dimmable = {
	is_dimmable, "this backlight can only be on or off; set pwm_chip or led"
};
const struct condition if_colored = {
	is_colored, "the backlight has one colour; set red, green and blue in [pins]"
};
const struct condition if_idling = { is_idling, "the backlight never idles; set idle_after" };
const struct condition if_night = { has_night, "there are no night hours; set night" };
const struct condition if_backlight_pwm = { has_backlight_pwm,
					    "the backlight is not on PWM; set pwm_chip" };
const struct condition if_backlight_line = { has_backlight_line,
					     "the backlight has no line of its own; set line" };
const struct condition if_contrast_pwm = { has_contrast_pwm,
					   "the contrast is not on PWM; set pwm_chip" };
