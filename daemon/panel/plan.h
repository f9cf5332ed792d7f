/* Chooses the writes that turn one content of RAM into another. Pure. */
#ifndef PANEL_PLAN_H
#define PANEL_PLAN_H

#include "daemon/bus/bus.h"
#include "daemon/chips/chip.h"

/*
 * Appends to `script` what makes RAM hold `wanted`, and moves `cursor`. `held` is what it holds
 * now, or NULL if that is not known. Appends nothing if they are equal.
 */
void plan_update(const struct chip_setup *setup, const struct bus_cost *cost, const uint8_t *held,
                 const uint8_t *wanted, struct ram_cursor *cursor, struct script *script);

#endif
