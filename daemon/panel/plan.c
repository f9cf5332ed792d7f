#include "daemon/panel/plan.h"

#include <string.h>

enum { ADDRESS_BYTES = 3 };

static void mark(struct plan *plan, const struct script *script, int line)
{
	if (!plan->count || plan->stretches[plan->count - 1].last_line != line)
		plan->count++;
	plan->stretches[plan->count - 1] = (struct stretch){ script->byte_count, line, line };
}

void plan_update(const struct plan_task *task, struct ram_cursor *cursor, struct script *script,
                 struct plan *plan)
{
	const struct chip_setup *setup = task->setup;
	const struct bus_cost *cost = &task->cost;
	const uint8_t *held = task->held, *wanted = task->wanted;
	const struct ram_shape shape = chip_ram_shape(setup);
	/* A gap shorter than a new address is cheaper to send again than to skip. */
	const int longest_gap =
		(ADDRESS_BYTES + 2 * cost->transfer_bytes + 2 * cost->transfer_ns / cost->byte_ns) /
		shape.cell_bytes;
	const enum addressing addressing =
		setup->chip->addressing & 1 << ADDRESS_PAGE ? ADDRESS_PAGE : ADDRESS_HORIZONTAL;

	plan->count = 0;
	for (int line = 0; line < shape.lines; line++) {
		struct ram_write span = { addressing, .line = line, .lines = 1 };

		for (int column = 0; column < shape.columns; column++) {
			const size_t at =
				(size_t)(line * shape.columns + column) * shape.cell_bytes;

			if (held && memcmp(held + at, wanted + at, shape.cell_bytes) == 0)
				continue;
			if (span.columns && column - span.column - span.columns > longest_gap) {
				chip_write(setup, cursor, &span, wanted, script);
				span.columns = 0;
			}
			if (!span.columns)
				span.column = column;
			span.columns = column - span.column + 1;
		}
		if (span.columns) {
			chip_write(setup, cursor, &span, wanted, script);
			mark(plan, script, line);
		}
	}
}
