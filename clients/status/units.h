/* systemd's failed units, asked for over the system bus without ever waiting for it. */
#ifndef STATUS_UNITS_H
#define STATUS_UNITS_H

#include "clients/status/readings.h"

/* Starts zeroed, and must not move. */
struct units {
	struct failed_units failed; /* not `known` while there is no bus, or no systemd on it */
	struct sd_bus *bus;
	bool waiting;
	double next_question;
};

/* Takes an answer that has come, and asks again every few seconds. `root` is as in files.h. */
void units_poll(struct units *units, const char *root, double now);

void units_close(struct units *units);

#endif
