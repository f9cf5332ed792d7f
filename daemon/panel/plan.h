/* Chooses the cheapest way to turn one content of RAM into another. Pure. */
#ifndef PANEL_PLAN_H
#define PANEL_PLAN_H

#include "daemon/bus/bus.h"
#include "daemon/chips/chip.h"

struct plan_task {
	const struct chip_setup *setup;
	struct bus_cost cost;
	const uint8_t *held; /* what RAM holds now, or NULL if that is not known */
	const uint8_t *wanted;
	bool top_down; /* the writes must follow the scan: line after line, without waits for frames
	                */
};

/* The script's bytes, from the end of the stretch before up to `end`, change only these lines. */
struct stretch {
	size_t end;
	int first_line, last_line;
};

/* Stretches on the same lines are joined, and so are all beyond the last that there is room for. */
struct plan {
	size_t count;
	struct stretch stretches[2 * CHIP_MAX_ROWS];
};

/*
 * Appends to `script` what makes RAM hold `wanted`, describes that in `plan`, and moves `cursor`.
 * Appends nothing if RAM holds it already.
 */
void plan_update(const struct plan_task *task, struct ram_cursor *cursor, struct script *script,
                 struct plan *plan);

#endif
