/* Carries out a script on a bus. */
#ifndef PANEL_PLAY_H
#define PANEL_PLAY_H

#include "daemon/bus/bus.h"
#include "daemon/chips/script.h"

/* Blocks until the last step is done. Stops at the first failure, and returns as bus_write(). */
int play_script(const struct script *script, struct bus *bus, struct clock *clock, struct why *why);

#endif
