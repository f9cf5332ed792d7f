/* I2C through i2c-dev. Control bytes tell commands from data (SSD1305, 8.1.4.2). */
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

#include "daemon/bus/wired.h"
#include "daemon/log.h"
#include "daemon/util.h"

enum {
	CONTROL_COMMAND = 0x00,
	CONTROL_DATA = 0x40,
	CONTROL_MORE = 0x80, /* Co: one byte follows, then another control byte */
	OVERHEAD = 2,        /* a message's address and control byte */
	CLOCKS_PER_BYTE = 9,
	CLOCKS_PER_MESSAGE = 2, /* start and stop */
	DEFAULT_HZ = 400000,
	DEFAULT_LIMIT = 255, /* a CP2112 truncates a longer message and reports success */
};

#define SYSTEM_CALL_NS (30 * MICROSECOND) /* a first guess */

struct i2c {
	struct wired wired;
	uint16_t address;
	unsigned long functions;
	uint8_t message[I2C_MESSAGE_MAX];
};

/* How far a write has got. */
struct cursor {
	const struct bus_run *run, *end;
	size_t sent; /* of `run` */
};

static size_t wire_bytes(size_t length, size_t max_length)
{
	return length + howmany(length, max_length) * OVERHEAD;
}

/* Whether commands cost no more in the first message of the data after them than in their own. */
static bool worth_joining(size_t commands, size_t data, size_t max_length)
{
	size_t apart = wire_bytes(commands, max_length) + wire_bytes(data, max_length);

	return data && 2 * commands < max_length &&
	       wire_bytes(2 * commands + data, max_length) <= apart;
}

/* Fills in the next message, moves the cursor past it and returns its length. */
static size_t compose(uint8_t *message, struct cursor *at, size_t max_length)
{
	const struct bus_run *next = at->run + 1;
	size_t length = 0, part;

	if (!at->run->data && next < at->end && next->data &&
	    worth_joining(at->run->length - at->sent, next->length, max_length)) {
		while (at->sent < at->run->length) {
			message[length++] = CONTROL_MORE | CONTROL_COMMAND;
			message[length++] = at->run->bytes[at->sent++];
		}
		at->run = next;
		at->sent = 0;
	}
	part = MIN(at->run->length - at->sent, max_length - length);
	message[length++] = at->run->data ? CONTROL_DATA : CONTROL_COMMAND;
	memcpy(message + length, at->run->bytes + at->sent, part);
	at->sent += part;
	return length + part;
}

static int send_plain(struct i2c *i2c, size_t length)
{
	struct i2c_msg message = { .addr = i2c->address, .len = length, .buf = i2c->message };
	struct i2c_rdwr_ioctl_data call = { .msgs = &message, .nmsgs = 1 };
	int sent = ioctl(i2c->wired.fd, I2C_RDWR, &call);

	return sent < 0 ? -errno : sent == 1 ? 0 : -EIO;
}

/* The same bytes on the wire: SMBus's command byte is the first control byte. */
static int send_smbus(struct i2c *i2c, size_t length)
{
	union i2c_smbus_data data = { 0 };
	struct i2c_smbus_ioctl_data call = {
		.read_write = I2C_SMBUS_WRITE,
		.command = i2c->message[0],
		.data = &data,
	};

	if (i2c->functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK) {
		call.size = I2C_SMBUS_I2C_BLOCK_DATA;
		data.block[0] = length - 1;
		memcpy(data.block + 1, i2c->message + 1, length - 1);
	} else {
		call.size = I2C_SMBUS_BYTE_DATA;
		data.byte = i2c->message[1];
	}
	return ioctl(i2c->wired.fd, I2C_SMBUS, &call) < 0 ? -errno : 0;
}

/* An adapter's limit cannot be queried, so try those that drivers have. 0 if none is left. */
static size_t limit_below(size_t refused)
{
	static const size_t limits[] = { DEFAULT_LIMIT, 240, 128, 61, 54, 32, 16, 8, 4, 2 };

	for (size_t i = 0; i < ARRAY_SIZE(limits); i++)
		if (limits[i] < refused)
			return limits[i];
	return 0;
}

static int write_error(int error, struct why *why)
{
	const char *advice = "";

	if (error == -ENXIO || error == -EREMOTEIO || error == -EIO || error == -ENODEV)
		advice = "; check the panel's wires, power and address (i2cdetect)";
	else if (error == -ETIMEDOUT)
		advice = "; SDA or SCL may be held low";
	return why_set(why, error, "cannot write: %s%s", strerror(-error), advice);
}

static int i2c_write(struct wired *wired, const struct bus_run *runs, size_t count, struct why *why)
{
	struct i2c *i2c = CONTAINER_OF(wired, struct i2c, wired);
	struct cursor at = { .run = runs, .end = count ? runs + count : runs };
	size_t max_length = wired->bus.cost.max_length;

	while (at.run != at.end) {
		struct cursor after = at;
		size_t length;
		int error;

		if (at.sent == at.run->length) {
			at.run++;
			at.sent = 0;
			continue;
		}
		length = compose(i2c->message, &after, max_length);
		error = (i2c->functions & I2C_FUNC_I2C ? send_plain : send_smbus)(i2c, length);
		if (!error) {
			at = after;
			wired->bus.bytes += 1 + length;
			wired->bus.transfers++;
		} else if ((error == -EOPNOTSUPP || error == -EINVAL) && limit_below(length)) {
			max_length = limit_below(length) - 1; /* nothing was sent */
		} else {
			return write_error(error, why);
		}
	}
	if (max_length != wired->bus.cost.max_length)
		log_info("%s: the adapter refuses long messages; sending at most %zu bytes in each",
		         wired->name, max_length + 1);
	wired->bus.cost.max_length = max_length;
	return 0;
}

/* The longest message that the adapter's kind of call can carry, or 0. */
static size_t adapter_limit(unsigned long functions)
{
	if (functions & I2C_FUNC_I2C)
		return I2C_MESSAGE_MAX;
	if (functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)
		return 1 + I2C_SMBUS_BLOCK_MAX;
	return functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA ? 2 : 0;
}

static int i2c_setup(struct wired *wired, const struct bus_config *config, struct why *why)
{
	struct i2c *i2c = CONTAINER_OF(wired, struct i2c, wired);
	size_t limit = config->i2c_max_message ? config->i2c_max_message : DEFAULT_LIMIT;
	int64_t hz = config->hz ? config->hz : DEFAULT_HZ;

	i2c->address = config->i2c_address;
	snprintf(wired->name, sizeof(wired->name), "%s@0x%02x", config->device, i2c->address);
	if (limit < I2C_MESSAGE_MIN || limit > I2C_MESSAGE_MAX)
		return why_set(why, -EINVAL, "a message holds %d to %d bytes, not %zu",
		               I2C_MESSAGE_MIN, I2C_MESSAGE_MAX, limit);
	if (ioctl(wired->fd, I2C_FUNCS, &i2c->functions) < 0)
		return why_set(why, -errno, "not an I2C adapter: %s", strerror(errno));
	limit = MIN(limit, adapter_limit(i2c->functions));
	if (!limit)
		return why_set(why, -EOPNOTSUPP, "the adapter offers neither I2C nor SMBus writes");
	/* I2C_RDWR alone would not notice a kernel driver at the address. */
	if (ioctl(wired->fd, I2C_SLAVE, (unsigned long)i2c->address) < 0)
		return why_set(why, -errno, "cannot claim the address: %s%s", strerror(errno),
		               errno == EBUSY ? "; a kernel driver has it: unbind that, or remove "
		                                "its device tree overlay"
		                              : "");
	wired->bus.cost = (struct bus_cost){
		.byte_ns = CLOCKS_PER_BYTE * SECOND / hz,
		.transfer_ns = CLOCKS_PER_MESSAGE * SECOND / hz + SYSTEM_CALL_NS,
		.transfer_bytes = OVERHEAD,
		.max_length = limit - 1,
	};
	return 0;
}

struct bus *i2c_open(const struct bus_config *config, struct clock *clock, struct why *why)
{
	static const struct node_class node = {
		.group = "i2c",
		.if_missing = "enable I2C (Raspberry Pi: dtparam=i2c_arm=on in config.txt) and run "
			      "\"modprobe i2c-dev\"; \"i2cdetect -l\" lists the buses",
	};
	static const struct wired_ops ops = {
		.size = sizeof(struct i2c),
		.node = &node,
		.setup = i2c_setup,
		.write = i2c_write,
	};

	return wired_open(&ops, config, clock, why);
}
