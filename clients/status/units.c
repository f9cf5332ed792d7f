#include "clients/status/units.h"

#include <string.h>
#include <sys/param.h>

#include <systemd/sd-bus.h>

#include "clients/status/files.h"

enum { SECONDS_BETWEEN_QUESTIONS = 10 };

/* systemd answers in the order of its hash table, which would shuffle the screen. */
static void insert(struct failed_units *failed, const char *name)
{
	int at = MIN(failed->count, MAX_UNITS);

	for (; at > 0 && strcmp(failed->names[at - 1], name) > 0; at--)
		if (at < MAX_UNITS)
			memcpy(failed->names[at], failed->names[at - 1], NAME_SIZE);
	if (at < MAX_UNITS)
		copy_printable(failed->names[at], NAME_SIZE, name);
	failed->count++;
}

static int take_answer(sd_bus_message *answer, void *context, sd_bus_error *error)
{
	struct units *units = context;
	const char *name;
	int result = -1;

	(void)error;
	units->waiting = false;
	units->failed.count = 0;
	if (!sd_bus_message_is_method_error(answer, NULL) &&
	    sd_bus_message_enter_container(answer, 'a', "(ssssssouso)") > 0)
		while ((result = sd_bus_message_read(answer, "(ssssssouso)", &name, NULL, NULL,
		                                     NULL, NULL, NULL, NULL, NULL, NULL, NULL)) > 0)
			insert(&units->failed, name);
	units->failed.known = result == 0;
	return 1;
}

static int ask(struct units *units)
{
	int result = units->bus ? 0 : sd_bus_open_system(&units->bus);

	if (result >= 0)
		result = sd_bus_call_method_async(
			units->bus, NULL, "org.freedesktop.systemd1", "/org/freedesktop/systemd1",
			"org.freedesktop.systemd1.Manager", "ListUnitsFiltered", take_answer, units,
			"as", 1, "failed");
	units->waiting = result >= 0;
	return result;
}

static int process(struct units *units)
{
	int result = units->bus != NULL;

	while (result > 0)
		result = sd_bus_process(units->bus, NULL);
	return result;
}

static void look_up(struct failed_units *failed, const char *root)
{
	FILE *file = file_open(root, STAND_IN_UNITS);
	char name[NAME_SIZE];

	failed->known = file != NULL;
	failed->count = 0;
	if (!file)
		return;
	while (fscanf(file, "%127s", name) == 1)
		insert(failed, name);
	fclose(file);
}

void units_poll(struct units *units, const char *root, double now)
{
	if (root) {
		look_up(&units->failed, root);
		return;
	}
	if (process(units) < 0)
		units_close(units);
	if (units->waiting || now < units->next_question)
		return;
	units->next_question = now + SECONDS_BETWEEN_QUESTIONS;
	if (ask(units) < 0)
		units_close(units);
}

void units_close(struct units *units)
{
	units->bus = sd_bus_close_unref(units->bus);
	units->waiting = units->failed.known = false;
	units->failed.count = 0;
}
