/* Lengths of time as people write them, the same in every flag and config file. */
#ifndef PROTO_DURATION_H
#define PROTO_DURATION_H

#include <stdbool.h>

#define DURATION_EXAMPLES "30, 500ms, 10m, 1h30m or 7d"

/*
 * Reads a number of seconds, or numbers with units, which add up: "90", "1h30m", "1.5 Hours".
 * False, with `*seconds` untouched, if `text` is neither.
 */
bool duration_parse(const char *text, double *seconds);

#endif
