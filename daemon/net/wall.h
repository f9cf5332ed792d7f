/* The wall clock, which can be set, and an alarm on it. */
#ifndef NET_WALL_H
#define NET_WALL_H

#include <event2/event.h>

#include "daemon/clock.h"

struct wall_alarm;

/* Nanoseconds since 1970. */
int64_t wall_now(void);

/*
 * `ring` is called at the deadline, and whenever the clock is set or the machine resumes.
 * Returns NULL if memory or descriptors are short. wall_alarm_free() takes NULL too.
 */
struct wall_alarm *wall_alarm_new(struct event_base *base, void (*ring)(void *context),
                                  void *context);
void wall_alarm_free(struct wall_alarm *alarm);

/* In seconds since 1970, or NEVER, as it is at first. */
void wall_alarm_set(struct wall_alarm *alarm, int64_t deadline);

#endif
