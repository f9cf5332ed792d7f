/* The cause of a failure, in words for the person who has to mend it. */
#ifndef DAEMON_WHY_H
#define DAEMON_WHY_H

struct why {
	char text[400];
};

/* Fills in `why` and returns `error`, so that a caller can write `return why_set(...)`. */
int why_set(struct why *why, int error, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

#endif
