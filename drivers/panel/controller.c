#include "drivers/panel/controller.h"

enum {
	/* "Over 4.1 ms" and "over 100 us" in the start-up by instruction. */
	FIRST_WAKE_UP_US = 4200,
	WAKE_UP_US = 110,
	WAKE_UPS = 3,
	WS0010_SYNC_STROBES = 5,
	WS0010_TEXT_MODE_POWER_ON = 0x17,
	ENTRY_FORWARD = LCD_ENTRY_MODE | LCD_ENTRY_INCREMENT,
};

struct busy_times {
	uint16_t usual_us;
	uint16_t home_us; /* and Clear, which we never send but a garbled byte may be */
};

/* Nominal is the slowest oscillator at 25 degrees; safe holds at any temperature. */
static const struct busy_times busy_times[][2] = {
	[CONTROLLER_HD44780] = { [TIMING_SAFE] = { 100, 4100 }, [TIMING_NOMINAL] = { 53, 2160 } },
	/* 43 us and 1.53 ms at 270 kHz. */
	[CONTROLLER_KS0066] = { [TIMING_SAFE] = { 100, 4100 }, [TIMING_NOMINAL] = { 62, 2180 } },
	[CONTROLLER_WS0010] = { [TIMING_SAFE] = { 100, 6200 }, [TIMING_NOMINAL] = { 53, 6200 } },
};

static struct busy_times times_of(const struct controller *controller)
{
	return busy_times[controller->config->controller][controller->config->timing];
}

static bool is_ws0010(const struct controller *controller)
{
	return controller->config->controller == CONTROLLER_WS0010;
}

void controller_forget(struct controller *controller)
{
	glass_state_forget(&controller->glass);
	controller->glass.long_lines = is_ws0010(controller);
	/* Only Home cures a stray shift, and on a shifted display it would make the text jump. */
	controller->glass.may_shift = !controller->config->heal.enabled && !is_ws0010(controller);
}

int controller_send(struct controller *controller, struct cause *cause)
{
	struct plan *plan = &controller->plan;

	if (!plan->count)
		return 0;
	for (size_t i = 0; i < plan->count; i++)
		if (!plan->steps[i].busy_us)
			plan->steps[i].busy_us = times_of(controller).usual_us;
	controller->glass.data_came_last = plan->steps[plan->count - 1].kind == INSTRUCTION_DATA;

	const int error =
		controller->bus->ops->write(controller->bus, plan->steps, plan->count, cause);

	controller->written_ns = controller->clock->now_ns(controller->clock);
	return error;
}

static uint8_t function_set(const struct controller *controller, bool eight_bit)
{
	const struct panel_config *config = controller->config;

	return LCD_FUNCTION_SET | (eight_bit ? LCD_FUNCTION_8_BIT : 0) |
	       (config->geometry.two_lines ? LCD_FUNCTION_TWO_LINES : 0) |
	       (config->geometry.tall_font ? LCD_FUNCTION_TALL_FONT : 0) |
	       (is_ws0010(controller) ? config->font_bank : 0);
}

void controller_add_modes(struct controller *controller, int chip)
{
	struct plan *plan = &controller->plan;

	plan_add(plan, chip, INSTRUCTION_COMMAND,
		 function_set(controller, controller->bus->eight_bit));
	if (is_ws0010(controller))
		plan_add(plan, chip, INSTRUCTION_COMMAND, WS0010_TEXT_MODE_POWER_ON);
	plan_add(plan, chip, INSTRUCTION_COMMAND, ENTRY_FORWARD);
}

void controller_add_address(struct controller *controller, int chip, uint8_t ddram_address)
{
	plan_add(&controller->plan, chip, INSTRUCTION_COMMAND, LCD_DDRAM_ADDRESS | ddram_address);
	controller->glass.chips[chip].address = LCD_DDRAM_ADDRESS | ddram_address;
}

/* Two controllers take each step together, and so share its wait. */
static void add_for_all(struct controller *controller, enum instruction_kind kind, uint8_t byte,
			uint16_t busy_us)
{
	struct plan *plan = &controller->plan;

	for (int chip = 0; chip < controller->config->geometry.chips; chip++) {
		plan_add(plan, chip, kind, byte);
		plan->steps[plan->count - 1].busy_us = busy_us;
	}
}

/*
 * Three strobes reach 8-bit mode from any state. The first may complete a half-sent byte as Home,
 * so the long wait follows it. A controller that was in step has then only half a byte, and does
 * not spend that wait in one-line mode. The KS0066's own start-up is what follows these.
 */
static void add_wake_ups(struct controller *controller)
{
	for (int i = 0; i < WAKE_UPS; i++)
		add_for_all(controller, INSTRUCTION_STROBE, function_set(controller, true),
			    i ? WAKE_UP_US : FIRST_WAKE_UP_US);
}

/*
 * A zero that ended the last byte would count as one of the five, so another byte goes first. Each
 * half has its wait, because after power-on the controller takes it for a whole.
 */
static void add_ws0010_sync(struct controller *controller)
{
	add_for_all(controller, INSTRUCTION_STROBE, ENTRY_FORWARD, 0);
	if (!controller->bus->eight_bit)
		add_for_all(controller, INSTRUCTION_STROBE, ENTRY_FORWARD << 4, 0);
	for (int i = 0; i < WS0010_SYNC_STROBES; i++)
		add_for_all(controller, INSTRUCTION_STROBE, 0, 0);
}

int controller_resync(struct controller *controller, struct cause *cause)
{
	const uint16_t home_us = times_of(controller).home_us;

	controller->plan.count = 0;
	if (is_ws0010(controller))
		add_ws0010_sync(controller);
	else
		add_wake_ups(controller);
	if (!controller->bus->eight_bit)
		add_for_all(controller, INSTRUCTION_STROBE, LCD_FUNCTION_SET, WAKE_UP_US);
	for (int chip = 0; chip < controller->config->geometry.chips; chip++) {
		struct chip_state *state = &controller->glass.chips[chip];

		controller_add_modes(controller, chip);
		state->address = LCD_DDRAM_ADDRESS;
		state->shift = 0;
		state->display_control = UNKNOWN;
	}
	add_for_all(controller, INSTRUCTION_COMMAND, LCD_HOME, home_us);

	/* If it is out of step, what we sent last may have been Clear, which would eat a strobe. */
	controller->clock->wait_until(controller->clock,
				      controller->written_ns + home_us * NS_PER_US);
	return controller_send(controller, cause);
}

int controller_paint(struct controller *controller, const struct picture *picture,
		     struct cause *cause)
{
	plan_update(&controller->plan, &controller->glass, picture, &controller->config->geometry,
		    &controller->bus->costs);
	return controller_send(controller, cause);
}
