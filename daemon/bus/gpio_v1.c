/* The back end for libgpiod 1.6. */
#include <stdio.h>
#include <stdlib.h>

#include "daemon/bus/gpio_backend.h"

struct gpio_request {
	struct gpiod_line_bulk lines;
};

int gpio_chip_describe(struct gpiod_chip *chip, struct gpio_chip_info *info)
{
	snprintf(info->name, sizeof(info->name), "%s", gpiod_chip_name(chip));
	snprintf(info->label, sizeof(info->label), "%s", gpiod_chip_label(chip));
	info->lines = gpiod_chip_num_lines(chip);
	return 0;
}

int gpio_chip_find(struct gpiod_chip *chip, const char *name)
{
	struct gpiod_line *line = gpiod_chip_find_line(chip, name);

	return line ? (int)gpiod_line_offset(line) : -1;
}

bool gpio_chip_holder(struct gpiod_chip *chip, unsigned offset, char holder[GPIO_NAME_SIZE])
{
	struct gpiod_line *line = gpiod_chip_get_line(chip, offset);
	const char *consumer;

	if (!line || !gpiod_line_is_used(line))
		return false;
	consumer = gpiod_line_consumer(line);
	snprintf(holder, GPIO_NAME_SIZE, "%s", consumer ? consumer : "");
	return true;
}

static struct gpio_request *request_lines(struct gpiod_chip *chip, const unsigned *offsets,
                                          size_t count, int type, int flags, const int *values)
{
	const struct gpiod_line_request_config config = { GPIO_CONSUMER, type, flags };
	struct gpio_request *request = malloc(sizeof(*request));

	if (request &&
	    gpiod_chip_get_lines(chip, (unsigned *)offsets, count, &request->lines) == 0 &&
	    gpiod_line_request_bulk(&request->lines, &config, values) == 0)
		return request;
	free(request);
	return NULL;
}

static const int *to_values(const bool *levels, size_t count, int *values)
{
	for (size_t i = 0; i < count; i++)
		values[i] = levels[i];
	return values;
}

struct gpio_request *gpio_request_lines(struct gpiod_chip *chip, const unsigned *offsets,
                                        const bool *levels, size_t count)
{
	int values[GPIO_GROUP_MAX];

	if (!levels)
		return request_lines(chip, offsets, count, GPIOD_LINE_REQUEST_DIRECTION_INPUT, 0,
		                     NULL);
	return request_lines(chip, offsets, count, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT, 0,
	                     to_values(levels, count, values));
}

struct gpio_request *gpio_request_input(struct gpiod_chip *chip, unsigned offset,
                                        enum gpio_bias bias)
{
	static const int flags[] = {
		[GPIO_BIAS_AS_IS] = 0,
		[GPIO_BIAS_NONE] = GPIOD_LINE_REQUEST_FLAG_BIAS_DISABLE,
		[GPIO_PULL_UP] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP,
		[GPIO_PULL_DOWN] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN,
	};

	return request_lines(chip, &offset, 1, GPIOD_LINE_REQUEST_EVENT_BOTH_EDGES, flags[bias],
	                     NULL);
}

void gpio_request_release(struct gpio_request *request)
{
	gpiod_line_release_bulk(&request->lines);
	free(request);
}

int gpio_request_set(struct gpio_request *request, const bool *levels)
{
	int values[GPIO_GROUP_MAX];

	return gpiod_line_set_value_bulk(&request->lines,
	                                 to_values(levels, request->lines.num_lines, values));
}

int gpio_request_get(struct gpio_request *request, bool *levels)
{
	int values[GPIO_GROUP_MAX];

	if (gpiod_line_get_value_bulk(&request->lines, values) < 0)
		return -1;
	for (size_t i = 0; i < request->lines.num_lines; i++)
		levels[i] = values[i];
	return 0;
}

int gpio_request_fd(struct gpio_request *request)
{
	return gpiod_line_event_get_fd(request->lines.lines[0]);
}

int gpio_request_read(struct gpio_request *request, struct bus_edge *edges, size_t max)
{
	struct gpiod_line_event events[GPIO_READ_MAX];
	int count = gpiod_line_event_read_multiple(request->lines.lines[0], events, max);

	for (int i = 0; i < count; i++) {
		edges[i].time = events[i].ts.tv_sec * SECOND + events[i].ts.tv_nsec;
		edges[i].rising = events[i].event_type == GPIOD_LINE_EVENT_RISING_EDGE;
	}
	return count;
}
