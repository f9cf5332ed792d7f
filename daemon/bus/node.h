/* Why a device node did not open, and how to mend that. */
#ifndef BUS_NODE_H
#define BUS_NODE_H

#include "daemon/why.h"

struct node_class {
	const char *group;      /* that usually owns such nodes */
	const char *if_missing; /* what makes them appear */
};

/* Explains the negative errno `error`, and returns it. */
int node_error(const struct node_class *class, const char *path, int error, struct why *why);

#endif
