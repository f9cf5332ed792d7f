/* Turns the bytes from the bus into commands and data, by the model's table. */
#include <inttypes.h>

#include "daemon/sim/core.h"

static void check_port(struct sim *sim)
{
	static const char *const names[SIM_PORT_COUNT] = {
		[SIM_I2C] = "I2C",   [SIM_SPI] = "SPI",   [SIM_SPI3] = "3-wire SPI",
		[SIM_8080] = "8080", [SIM_6800] = "6800",
	};
	const char *name = names[sim->config.port];
	uint32_t max_hz = sim->model->max_hz[sim->config.port];

	if (max_hz == 0)
		sim_report(sim, "%s has no %s interface", sim->model->name, name);
	else if (sim->config.hz > max_hz)
		sim_report(sim, "%s clock of %" PRIu32 " Hz is above the rated %" PRIu32 " Hz",
		           name, sim->config.hz, max_hz);
	sim->decoder.port_checked = true;
}

static const struct sim_command *find_command(const struct sim_model *model, uint8_t opcode)
{
	for (size_t i = 0; i < model->command_count; i++)
		if (opcode >= model->commands[i].first && opcode <= model->commands[i].last)
			return &model->commands[i];
	return NULL;
}

/* A command with an illegal argument does nothing here. What a real chip does is not known. */
static void execute(struct sim *sim, const struct sim_command *command, uint8_t *bytes)
{
	for (size_t i = 1; i <= command->argument_count; i++) {
		const struct sim_argument *rule = &command->arguments[i - 1];
		uint8_t value = bytes[i] & rule->mask;

		if (value < rule->low || value > rule->high ||
		    (value & rule->fixed) != rule->pattern) {
			sim_report(sim, "%02Xh: %02Xh is not a legal argument %zu", bytes[0],
			           bytes[i], i);
			return;
		}
		bytes[i] = value;
	}
	if (command->run)
		command->run(sim, bytes);
}

static void take_command_byte(struct sim *sim, uint8_t byte)
{
	struct sim_decoder *decoder = &sim->decoder;

	if (!decoder->command) {
		decoder->command = find_command(sim->model, byte);
		decoder->length = 0;
	}

	const struct sim_command *command = decoder->command;
	if (!command) {
		sim_report(sim, "unknown command %02Xh", byte);
		return;
	}
	decoder->bytes[decoder->length++] = byte;
	if (decoder->length > command->argument_count) {
		decoder->command = NULL;
		execute(sim, command, decoder->bytes);
	}
}

static void take_data_byte(struct sim *sim, uint8_t byte)
{
	/* The command goes on waiting, and will swallow the next command byte. */
	if (sim->decoder.command)
		sim_report(sim, "data while %02Xh waits for an argument", sim->decoder.bytes[0]);
	sim->model->write_data(sim, byte);
}

void sim_write(struct sim *sim, int64_t now, bool data, uint8_t byte)
{
	sim_advance(sim, now);
	sim->decoder.selected = true;
	if (!sim->decoder.port_checked)
		check_port(sim);
	if (!sim_power_accepts_byte(sim))
		return;
	if (data)
		take_data_byte(sim, byte);
	else
		take_command_byte(sim, byte);
}

/* Only the shift register is cleared: a command's arguments may come in a later transfer. */
void sim_deselect(struct sim *sim, int64_t now)
{
	sim_advance(sim, now);
	sim->decoder.selected = false;
}
