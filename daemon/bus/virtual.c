#include "daemon/bus/virtual.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/util.h"

enum { EDGE_QUEUE_SIZE = 16 }; /* as the kernel's, for one line */

struct wire {
	enum sim_port port;
	uint32_t default_hz;
	int byte_clocks, transfer_clocks, transfer_bytes;
	size_t max_length;
};

static const struct wire wires[] = {
	/* A start and a stop; an address and a control byte, which is one of a message's 255. */
	[BUS_I2C] = { SIM_I2C, 400000, 9, 2, 2, 254 },
	[BUS_SPI] = { SIM_SPI, 4000000, 8, 0, 0, 4096 },
	[BUS_SPI3] = { SIM_SPI3, 4000000, 9, 0, 0, 4096 * 8 / 9 },
	[BUS_8080] = { SIM_8080, 1000000, 1, 0, 0, 4096 },
	[BUS_6800] = { SIM_6800, 1000000, 1, 0, 0, 4096 },
};

struct virtual_bus {
	struct bus bus;
	struct clock *clock;
	int64_t time; /* how far the write under way has got */
	bool has_fr, acknowledged, unplugged;
	int error; /* to fail with once `error_after` bytes have passed, or 0 */
	size_t error_after;
	struct bus_edge edges[EDGE_QUEUE_SIZE];
	size_t edge_count;
};

static struct virtual_bus *from_bus(struct bus *bus)
{
	return CONTAINER_OF(bus, struct virtual_bus, bus);
}

/* Returns 0 or an errno. A byte reaches the chip with its last clock. */
static int transfer(struct virtual_bus *self, bool data, const uint8_t *bytes, size_t length)
{
	struct bus *bus = &self->bus;

	self->time += bus->cost.transfer_ns + bus->cost.transfer_bytes * bus->cost.byte_ns;
	if (self->unplugged && self->acknowledged)
		return ENXIO;
	bus->transfers++;
	bus->bytes += bus->cost.transfer_bytes;

	for (size_t i = 0; i < length; i++) {
		if (self->error && self->error_after-- == 0) {
			int error = self->error;

			self->error = 0;
			return error;
		}
		self->time += bus->cost.byte_ns;
		bus->bytes++;
		if (!self->unplugged)
			sim_write(bus->sim, self->time, data, bytes[i]);
	}
	return 0;
}

static int write_run(struct virtual_bus *self, const struct bus_run *run)
{
	int error = 0;

	for (size_t done = 0; done < run->length && !error;) {
		size_t length = MIN(run->length - done, self->bus.cost.max_length);

		error = transfer(self, run->data, run->bytes + done, length);
		done += length;
		if (error || !run->hold)
			sim_deselect(self->bus.sim, self->time);
	}
	return error;
}

/* The chip runs ahead to the end of the write, and one sleep lets the clock catch up. */
static int virtual_write(struct bus *bus, const struct bus_run *runs, size_t count, struct why *why)
{
	struct virtual_bus *self = from_bus(bus);
	int error = 0;

	self->time = clock_now(self->clock);
	for (size_t i = 0; i < count && !error; i++)
		error = write_run(self, &runs[i]);
	clock_sleep_until(self->clock, self->time);
	return error ? why_set(why, -error, "virtual bus: %s", strerror(error)) : 0;
}

static int virtual_set_pin(struct bus *bus, enum bus_pin pin, bool active, struct why *why)
{
	static const enum sim_pin pins[PIN_COUNT] = {
		[PIN_RESET] = SIM_RESET,
		[PIN_VDD] = SIM_VDD,
		[PIN_VCC] = SIM_VCC,
	};

	(void)why;
	sim_set_pin(bus->sim, clock_now(from_bus(bus)->clock), pins[pin], active);
	return 0;
}

static bool queue_edge(void *context, int64_t time, bool rising)
{
	struct virtual_bus *self = context;

	if (self->edge_count == EDGE_QUEUE_SIZE)
		return false;
	self->edges[self->edge_count++] = (struct bus_edge){ time, rising };
	return true;
}

static int virtual_read_edges(struct bus *bus, struct bus_edge *edges, size_t max, int64_t deadline,
                              struct why *why)
{
	struct virtual_bus *self = from_bus(bus);
	int64_t next = sim_next_fr_edge(bus->sim, clock_now(self->clock));

	(void)why;
	if (self->edge_count == 0) {
		clock_sleep_until(self->clock, self->has_fr ? MIN(next, deadline) : deadline);
		sim_advance(bus->sim, clock_now(self->clock));
	}

	size_t count = MIN(max, self->edge_count);
	memcpy(edges, self->edges, count * sizeof(*edges));
	self->edge_count -= count;
	memmove(self->edges, self->edges + count, self->edge_count * sizeof(*edges));
	return (int)count;
}

static void virtual_close(struct bus *bus)
{
	sim_free(bus->sim);
	free(from_bus(bus));
}

static const struct bus_ops virtual_ops = {
	.write = virtual_write,
	.set_pin = virtual_set_pin,
	.read_edges = virtual_read_edges,
	.close = virtual_close,
};

static struct sim *attach_chip(const struct bus_config *config, uint32_t hz, int64_t now,
                               struct why *why)
{
	struct sim_config chip = config->sim;

	chip.port = wires[config->kind].port;
	chip.hz = hz;
	chip.has_reset |= config->pins[PIN_RESET][0] != '\0';
	chip.has_vdd |= config->pins[PIN_VDD][0] != '\0';
	chip.has_vcc |= config->pins[PIN_VCC][0] != '\0';

	struct sim *sim = sim_new(&chip, now);
	if (sim)
		return sim;
	if (errno == ENOENT)
		why_set(why, 0, "virtual bus: there is no simulated \"%s\"", chip.chip);
	else if (errno == EINVAL)
		why_set(why, 0, "virtual bus: glass of %dx%d from column %d does not fit the %s",
		        chip.glass.width, chip.glass.height, chip.glass.first_column, chip.chip);
	else
		why_set(why, 0, "virtual bus: %s", strerror(errno));
	return NULL;
}

struct bus *virtual_open(const struct bus_config *config, struct clock *clock, struct why *why)
{
	const struct wire *wire = &wires[config->kind];
	uint32_t hz = config->hz ? config->hz : wire->default_hz;
	struct sim *sim = attach_chip(config, hz, clock_now(clock), why);
	if (!sim)
		return NULL;

	struct virtual_bus *self = calloc(1, sizeof(*self));
	if (!self) {
		why_set(why, 0, "virtual bus: %s", strerror(ENOMEM));
		sim_free(sim);
		return NULL;
	}
	self->bus.ops = &virtual_ops;
	self->bus.sim = sim;
	self->bus.cost = (struct bus_cost){
		.byte_ns = wire->byte_clocks * SECOND / hz,
		.transfer_ns = wire->transfer_clocks * SECOND / hz,
		.transfer_bytes = wire->transfer_bytes,
		.max_length = wire->max_length,
	};
	self->clock = clock;
	self->acknowledged = config->kind == BUS_I2C;
	self->has_fr = config->fr[0] != '\0';
	if (self->has_fr)
		sim_listen_fr(sim, queue_edge, self);
	return &self->bus;
}

void virtual_fail_after(struct bus *bus, size_t count, int error)
{
	from_bus(bus)->error = error;
	from_bus(bus)->error_after = count;
}

void virtual_set_unplugged(struct bus *bus, bool unplugged)
{
	struct virtual_bus *self = from_bus(bus);

	if (unplugged)
		sim_brown_out(bus->sim, clock_now(self->clock));
	self->unplugged = unplugged;
}
