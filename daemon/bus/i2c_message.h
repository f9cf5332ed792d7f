/* How runs become I2C messages, on the real bus and the virtual one (SSD1305, 8.1.4.2). */
#ifndef BUS_I2C_MESSAGE_H
#define BUS_I2C_MESSAGE_H

#include "daemon/bus/bus.h"

/* After the address: each of `joined` behind a control byte with Co set, then one for `body`. */
struct i2c_message {
	struct bus_run joined, body;
};

/* How far a write has got. */
struct i2c_cursor {
	const struct bus_run *run;
	size_t runs_left;
	size_t sent; /* of `run` */
};

/* The time on the wires alone, and the configured or default message size. */
struct bus_cost i2c_wire_cost(const struct bus_config *config);

/* Whether commands cost no more in the first message of the data after them than in their own. */
bool i2c_worth_joining(size_t commands, size_t data, size_t max_length);

/* Moves the cursor past the next message. False if none is left. */
bool i2c_next_message(struct i2c_cursor *at, size_t max_length, struct i2c_message *message);

uint8_t i2c_control_byte(bool data);

/* Returns how many bytes it made: at most 1 + the `max_length` that the message was cut to. */
size_t i2c_encode(const struct i2c_message *message, uint8_t *bytes);

#endif
