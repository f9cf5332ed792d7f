/* Finds the name that was meant. */
#ifndef PROTO_SPELLING_H
#define PROTO_SPELLING_H

#include <stddef.h>

/*
 * The known name that takes the fewest typos to reach: letters added, dropped, changed or swapped.
 * NULL if it takes more than `typos_max`, or more than about a third of the letters.
 */
const char *spelling_nearest(const char *name, const char *const *known, size_t count,
                             size_t typos_max);

#endif
