#include "drivers/panel/check.h"

#include <string.h>

enum {
	PARKING_ADDRESS = 0x01,
	ADDRESS_BITS = 0x7f,
	CURSOR_BITS = LCD_DISPLAY_UNDERLINE | LCD_DISPLAY_BLINK,
};

/*
 * Out of step, or back in 8-bit mode after a loss of power, a controller gives the high half of
 * its address where the low half is due. That shows only if the halves differ.
 */
static bool is_telling(int address)
{
	return address >= LCD_DDRAM_ADDRESS && (address & ADDRESS_BITS) >> 4 != (address & 0x0f);
}

void check_add_parking(const struct check *check, struct controller *controller)
{
	for (int chip = 0; check->status_works && chip < controller->config->geometry.chips;
	     chip++) {
		const struct chip_state *state = &controller->glass.chips[chip];

		if (!is_telling(state->address) && !(state->display_control & CURSOR_BITS))
			controller_add_address(controller, chip, PARKING_ADDRESS);
	}
}

static int set_address(struct controller *controller, int chip, int address, struct cause *cause)
{
	controller->plan.count = 0;
	controller_add_address(controller, chip, (uint8_t)address);
	return controller_send(controller, cause);
}

/* With R/W grounded this is a write of FF, which sets the address and harms nothing else. */
static int read_status(struct controller *controller, int chip, uint8_t *status,
		       struct cause *cause)
{
	return controller->bus->ops->read(controller->bus, (uint8_t)chip, false, status, cause);
}

static int compare_address(struct controller *controller, int chip, struct cause *cause)
{
	const int address = controller->glass.chips[chip].address;
	uint8_t status;

	if (address < LCD_DDRAM_ADDRESS)
		return 0;

	const int error = read_status(controller, chip, &status, cause);

	if (error)
		return error;
	return status == (address & ADDRESS_BITS) ? 0 : CHECK_DIFFERS;
}

/* The cell that would best show a loss of power: not a space, and not written since. */
static int choose_witness(const int16_t *text, const int16_t *last_text)
{
	int best = 0, best_rank = 0;

	for (int address = 0; address < DDRAM_ADDRESSES; address++) {
		int rank = text[address] != UNKNOWN;

		if (rank && text[address] != ' ')
			rank = text[address] == last_text[address] ? 3 : 2;
		if (rank > best_rank) {
			best = address;
			best_rank = rank;
		}
	}
	return best;
}

static int compare_witness(struct check *check, struct controller *controller, int chip,
			   struct cause *cause)
{
	struct chip_state *state = &controller->glass.chips[chip];
	const int address = choose_witness(state->ddram, check->last_text[chip]);
	int error = set_address(controller, chip, address, cause);
	uint8_t byte;

	memcpy(check->last_text[chip], state->ddram, sizeof(state->ddram));
	if (!error)
		error = controller->bus->ops->read(controller->bus, (uint8_t)chip, true, &byte,
						   cause);
	state->address = UNKNOWN;
	if (error)
		return error;
	return byte == state->ddram[address] ? 0 : CHECK_DIFFERS;
}

/*
 * Writes can bring a controller that lost power back into step by chance, with the right address
 * but dark and empty. So after any, the address is not evidence enough.
 */
static int look_closer(struct check *check, struct controller *controller, int chip,
		       struct cause *cause)
{
	const int result = check->data_works ? compare_witness(check, controller, chip, cause) : 0;

	if (result)
		return result;
	controller->plan.count = 0;
	controller_add_modes(controller, chip);
	plan_add(&controller->plan, chip, INSTRUCTION_COMMAND,
		 (uint8_t)controller->glass.chips[chip].display_control);
	controller_add_address(controller, chip, PARKING_ADDRESS);

	const int error = controller_send(controller, cause);

	return error || check->data_works ? error : compare_address(controller, chip, cause);
}

static int listen_for_life(struct check *check, struct controller *controller, struct cause *cause)
{
	uint8_t status;
	const int error = read_status(controller, 0, &status, cause);

	controller->glass.chips[0].address = UNKNOWN;
	if (error)
		return error;
	return status == check->silent_status ? 0 : CHECK_DIFFERS;
}

int check_run(struct check *check, struct controller *controller, struct cause *cause)
{
	int result = 0;

	if (!check->status_works)
		return listen_for_life(check, controller, cause);
	for (int chip = 0; !result && chip < controller->config->geometry.chips; chip++) {
		result = compare_address(controller, chip, cause);
		if (!result &&
		    (check->text_changed || !is_telling(controller->glass.chips[chip].address)))
			result = look_closer(check, controller, chip, cause);
	}
	check->text_changed = false;
	return result;
}

int check_learn(struct check *check, struct controller *controller, struct cause *cause)
{
	const int chips = controller->config->geometry.chips;
	int result = 0;

	*check = (struct check){ 0 };
	for (int chip = 0; !result && chip < chips; chip++) {
		result = set_address(controller, chip, PARKING_ADDRESS, cause);
		if (!result)
			result = compare_address(controller, chip, cause);
		controller->glass.chips[chip].address = UNKNOWN;
	}
	if (result < 0)
		return result;
	if (result) {
		controller->glass.chips[0].address = UNKNOWN;
		return read_status(controller, 0, &check->silent_status, cause);
	}

	/* Only now is a data read safe: with R/W grounded it would put FF on the glass. */
	check->status_works = true;
	for (int chip = 0; !result && chip < chips; chip++)
		result = compare_witness(check, controller, chip, cause);
	if (result < 0)
		return result;
	check->data_works = !result;
	controller->plan.count = 0;
	check_add_parking(check, controller);
	return controller_send(controller, cause);
}
