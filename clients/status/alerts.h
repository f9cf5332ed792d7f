/* Which readings are over their limits, and when that may interrupt the other screens. */
#ifndef STATUS_ALERTS_H
#define STATUS_ALERTS_H

#include "clients/status/readings.h"

enum subject {
	SUBJECT_TEMPERATURE,
	SUBJECT_MEMORY,
	SUBJECT_CPU,
	SUBJECT_UNITS,
	SUBJECT_DISK, /* the first; the others follow */
	SUBJECT_COUNT = SUBJECT_DISK + MAX_DISKS,
	NO_SUBJECT = -1,
};

/* Times are in seconds. */
struct alert_rules {
	double limits[SUBJECT_DISK + 1]; /* 0 is off; all disks share one */
	double hysteresis;               /* how far below its limit an alert ends */
	double cpu_time;                 /* how long the CPU must stay at its limit */
	double time;                     /* of one interruption; 0 is none */
	double repeat;                   /* 0 is never */
};

/* Starts zeroed. */
struct alerts {
	struct alert {
		bool over, active;
		double over_since;
		double due; /* its next interruption */
	} of[SUBJECT_COUNT];
	double quiet_until;
	int failed_units;
};

/* "cpu", "disk", "disk2" */
const char *subject_name(enum subject subject);

/* Percent, degrees Celsius or a count; NAN if it is unknown. */
double subject_value(enum subject subject, const struct readings *readings);

void alerts_update(struct alerts *alerts, const struct alert_rules *rules,
                   const struct readings *readings);

/*
 * The alert that is to interrupt now, or NO_SUBJECT. Each interruption is followed by a pause at
 * least as long, so the other screens have half of the time whatever the readings do.
 */
enum subject alerts_take_interruption(struct alerts *alerts, const struct alert_rules *rules,
                                      double now);

#endif
