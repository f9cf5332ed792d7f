#include "daemon/panel/play.h"

static bool is_bytes(const struct step *step)
{
	return step->kind == STEP_COMMAND || step->kind == STEP_DATA;
}

static int play_pin_or_wait(const struct step *step, struct bus *bus, struct clock *clock,
                            struct why *why)
{
	static const enum bus_pin pins[] = {
		[STEP_RESET] = PIN_RESET, [STEP_VDD] = PIN_VDD, [STEP_VCC] = PIN_VCC
	};

	if (step->kind != STEP_WAIT)
		return bus_set_pin(bus, pins[step->kind], step->active, why);
	clock_sleep_until(clock, clock_now(clock) + step->wait_ns);
	return 0;
}

int play_script(const struct script *script, struct bus *bus, struct clock *clock, struct why *why)
{
	const struct step *step = script->steps, *end = step + script->step_count;
	struct bus_run runs[SCRIPT_MAX_STEPS];
	int error = 0;

	while (step < end && error >= 0) {
		size_t count = 0;

		/* The bus gets neighbouring runs together, as it may join them in one transfer. */
		for (; step < end && is_bytes(step); step++)
			runs[count++] =
				(struct bus_run){ step->kind == STEP_DATA, step->hold,
				                  script->bytes + step->offset, step->length };
		if (count)
			error = bus_write(bus, runs, count, why);
		else
			error = play_pin_or_wait(step++, bus, clock, why);
	}
	return error < 0 ? error : 0;
}
