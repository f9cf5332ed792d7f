/* Describes a configured panel to the simulator. */
#ifndef PANEL_WIRING_H
#define PANEL_WIRING_H

#include "daemon/panel/panel.h"

/* Fills in `config->bus.sim`, so that the simulated glass is bonded as the settings expect. */
void wiring_simulate(struct panel_config *config);

#endif
