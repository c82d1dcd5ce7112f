#include "drivers/bus/light.h"

int light_levels_of(const struct pins *pins, struct light light,
		    struct light_level levels[LIGHT_PINS])
{
	const int warm = light.red > light.green ? light.red : light.green;
	const int strongest = warm > light.blue ? warm : light.blue;
	const struct {
		const struct pin *pin;
		bool on;
	} leds[LIGHT_PINS] = {
		{ &pins->backlight, true },
		{ &pins->red, light.red * 2 > strongest },
		{ &pins->green, light.green * 2 > strongest },
		{ &pins->blue, light.blue * 2 > strongest },
	};
	const bool active_low = pins->backlight_active == POLARITY_LOW;
	int count = 0;

	for (int i = 0; i < LIGHT_PINS; i++)
		if (leds[i].pin->wired)
			levels[count++] = (struct light_level){
				.pin = leds[i].pin,
				.high = (light.percent && leds[i].on) != active_low,
			};
	return count;
}
