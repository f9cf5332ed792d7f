#include "daemon/panel/plan.h"

#include <string.h>

#include "daemon/panel/plan_mono.h"
#include "daemon/util.h"

enum { ADDRESS_BYTES = 3 };

static void mark(struct plan *plan, size_t end, int first_line, int last_line)
{
	if (plan->count) {
		struct stretch *last = &plan->stretches[plan->count - 1];

		if (plan->count == ARRAY_SIZE(plan->stretches) ||
		    (last->first_line == first_line && last->last_line == last_line)) {
			*last = (struct stretch){ end, MIN(last->first_line, first_line),
				                  MAX(last->last_line, last_line) };
			return;
		}
	}
	plan->stretches[plan->count++] = (struct stretch){ end, first_line, last_line };
}

void plan_mark(struct plan *plan, const struct script *script, int first_line, int last_line)
{
	mark(plan, script->byte_count, first_line, last_line);
}

void plan_write(const struct plan_task *task, struct ram_cursor *cursor,
                const struct ram_write *write, struct script *script, struct plan *plan)
{
	const size_t line_bytes = (size_t)write->columns * chip_ram_shape(task->setup).cell_bytes;
	const int last_line = write->line + write->lines - 1;

	chip_write(task->setup, cursor, write, task->wanted, script);
	if (write->addressing == ADDRESS_VERTICAL) {
		plan_mark(plan, script, write->line, last_line);
		return;
	}

	const struct step *data = &script->steps[script->step_count - 1];

	while (data->kind != STEP_DATA)
		data--;
	for (int line = write->line; line < last_line; line++)
		mark(plan, data->offset + data->length - (last_line - line) * line_bytes, line,
		     line);
	plan_mark(plan, script, last_line, last_line);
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
	if (!task->setup->chip->color) {
		plan_mono(task, cursor, script, plan);
		return;
	}
	for (int line = 0; line < shape.lines; line++) {
		struct ram_write span = { addressing, .line = line, .lines = 1 };

		for (int column = 0; column < shape.columns; column++) {
			const size_t at =
				(size_t)(line * shape.columns + column) * shape.cell_bytes;

			if (held && memcmp(held + at, wanted + at, shape.cell_bytes) == 0)
				continue;
			if (span.columns && column - span.column - span.columns > longest_gap) {
				plan_write(task, cursor, &span, script, plan);
				span.columns = 0;
			}
			if (!span.columns)
				span.column = column;
			span.columns = column - span.column + 1;
		}
		if (span.columns) {
			plan_write(task, cursor, &span, script, plan);
		}
	}
}
