/* Chooses a refresh rate. */
#ifndef CHIPS_REFRESH_H
#define CHIPS_REFRESH_H

#include "daemon/chips/chip.h"

/*
 * Makes chip_frame_ns() the shortest period within these bounds that the clock register can give.
 * Only if it gives none is the background's pulse width changed too, which alters the brightness.
 * False, with `setup` unchanged, if nothing fits. chip_change() sends the result.
 */
bool chip_set_frame_ns(struct chip_setup *setup, int64_t shortest, int64_t longest);

#endif
