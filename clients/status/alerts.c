#include "clients/status/alerts.h"

#include <math.h>
#include <sys/param.h>

const char *subject_name(enum subject subject)
{
	static const char *const names[SUBJECT_COUNT] = {
		"temperature", "memory", "cpu", "units", "disk", "disk2", "disk3", "disk4",
	};

	return names[subject];
}

double subject_value(enum subject subject, const struct readings *readings)
{
	switch (subject) {
	case SUBJECT_TEMPERATURE:
		return readings->celsius;
	case SUBJECT_MEMORY:
		return space_percent(readings->memory);
	case SUBJECT_CPU:
		return readings->cpu;
	case SUBJECT_UNITS:
		return readings->units.known ? (double)readings->units.count : NAN;
	default:
		return space_percent(readings->disks[subject - SUBJECT_DISK].space);
	}
}

static void update(struct alert *alert, enum subject subject, const struct alert_rules *rules,
                   const struct readings *readings)
{
	const double value = subject_value(subject, readings), now = readings->uptime;
	const double limit = rules->limits[MIN(subject, SUBJECT_DISK)];
	/* Half the limit at most, or a low limit would leave no value that ends the alert. */
	const double slack = subject == SUBJECT_UNITS ? 0 : fmin(rules->hysteresis, limit / 2);
	const double patience = subject == SUBJECT_CPU ? rules->cpu_time : 0;

	if (limit == 0 || isnan(value) || value < (alert->active ? limit - slack : limit)) {
		alert->over = alert->active = false;
		return;
	}
	if (!alert->over)
		alert->over_since = now;
	alert->over = true;
	if (!alert->active && now - alert->over_since >= patience) {
		alert->active = true;
		alert->due = now;
	}
}

void alerts_update(struct alerts *alerts, const struct alert_rules *rules,
                   const struct readings *readings)
{
	for (enum subject subject = 0; subject < SUBJECT_COUNT; subject++)
		update(&alerts->of[subject], subject, rules, readings);

	/* One more failed unit is news, even while an old failure keeps the alert going. */
	struct alert *units = &alerts->of[SUBJECT_UNITS];
	if (readings->units.count > alerts->failed_units)
		units->due = fmin(units->due, readings->uptime);
	alerts->failed_units = readings->units.count;
}

enum subject alerts_take_interruption(struct alerts *alerts, const struct alert_rules *rules,
                                      double now)
{
	enum subject first = NO_SUBJECT;

	if (rules->time == 0 || now < alerts->quiet_until)
		return NO_SUBJECT;
	for (enum subject subject = 0; subject < SUBJECT_COUNT; subject++) {
		const struct alert *alert = &alerts->of[subject];

		if (alert->active && alert->due <= now &&
		    (first == NO_SUBJECT || alert->due < alerts->of[first].due))
			first = subject;
	}
	if (first != NO_SUBJECT) {
		alerts->of[first].due = rules->repeat > 0 ? now + rules->repeat : INFINITY;
		alerts->quiet_until = now + 2 * rules->time;
	}
	return first;
}
