/* The cheapest way to get bytes into one memory of one controller. Inside the planner. */
#ifndef DRIVERS_PLAN_SWEEP_H
#define DRIVERS_PLAN_SWEEP_H

#include "drivers/plan/planner.h"

/* Adds to a plan, and keeps the state in step with it. */
struct writer {
	struct plan *plan;
	struct glass_state *state;
	const struct geometry *geometry;
	const struct bus_costs *costs;
	int chip;
	int cost; /* of all that it has added */
};

static inline struct chip_state *writer_chip(const struct writer *writer)
{
	return &writer->state->chips[writer->chip];
}

void writer_command(struct writer *writer, uint8_t byte);

/*
 * wanted is by address; where it is UNKNOWN the byte keeps its value, if that is known. The
 * counter is left at final_address, unless that is UNKNOWN.
 */
void sweep_ddram(struct writer *writer, const int16_t wanted[DDRAM_ADDRESSES], int final_address);
void sweep_cgram(struct writer *writer, const int16_t wanted[CGRAM_BYTES]);

#endif
