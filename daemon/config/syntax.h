/* One line of a config file, read and written. */
#ifndef CONFIG_SYNTAX_H
#define CONFIG_SYNTAX_H

#include <stdio.h>

#include "daemon/why.h"

/* Both lie in the line. `key` is NULL if the line sets nothing. */
struct pair {
	char *key, *value;
};

/* Rewrites `line` in place. Returns 0, or -EINVAL with the cause in `why`. */
int syntax_read(char *line, struct pair *pair, struct why *why);

/* Writes a line that syntax_read() makes the same pair of. */
void syntax_write(FILE *out, const char *key, const char *value);

#endif
