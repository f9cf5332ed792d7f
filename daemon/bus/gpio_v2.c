/* The back end for libgpiod 2.x, whose free functions all take NULL. */
#include <stdio.h>
#include <stdlib.h>

#include "daemon/bus/gpio_backend.h"

struct gpio_request {
	struct gpiod_line_request *lines;
	struct gpiod_edge_event_buffer *events; /* for an input */
};

int gpio_chip_describe(struct gpiod_chip *chip, struct gpio_chip_info *info)
{
	struct gpiod_chip_info *about = gpiod_chip_get_info(chip);

	if (!about)
		return -1;
	snprintf(info->name, sizeof(info->name), "%s", gpiod_chip_info_get_name(about));
	snprintf(info->label, sizeof(info->label), "%s", gpiod_chip_info_get_label(about));
	info->lines = gpiod_chip_info_get_num_lines(about);
	gpiod_chip_info_free(about);
	return 0;
}

int gpio_chip_find(struct gpiod_chip *chip, const char *name)
{
	return gpiod_chip_get_line_offset_from_name(chip, name);
}

bool gpio_chip_holder(struct gpiod_chip *chip, unsigned offset, char holder[GPIO_NAME_SIZE])
{
	struct gpiod_line_info *line = gpiod_chip_get_line_info(chip, offset);
	bool used = line && gpiod_line_info_is_used(line);
	const char *consumer = used ? gpiod_line_info_get_consumer(line) : NULL;

	snprintf(holder, GPIO_NAME_SIZE, "%s", consumer ? consumer : "");
	gpiod_line_info_free(line);
	return used;
}

static enum gpiod_line_value to_value(bool level)
{
	return level ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

/* `levels` is NULL for inputs. */
static struct gpiod_line_config *configure(struct gpiod_line_settings *settings,
                                           const unsigned *offsets, const bool *levels,
                                           size_t count)
{
	struct gpiod_line_config *config = gpiod_line_config_new();

	for (size_t i = 0; config && i < count; i++) {
		if (levels)
			gpiod_line_settings_set_output_value(settings, to_value(levels[i]));
		if (gpiod_line_config_add_line_settings(config, &offsets[i], 1, settings) < 0) {
			gpiod_line_config_free(config);
			return NULL;
		}
	}
	return config;
}

/* Frees `settings`. */
static struct gpio_request *request_lines(struct gpiod_chip *chip,
                                          struct gpiod_line_settings *settings,
                                          const unsigned *offsets, const bool *levels, size_t count)
{
	struct gpiod_line_config *config = configure(settings, offsets, levels, count);
	struct gpiod_request_config *options = gpiod_request_config_new();
	struct gpio_request *request = calloc(1, sizeof(*request));

	if (config && options && request) {
		gpiod_request_config_set_consumer(options, GPIO_CONSUMER);
		request->lines = gpiod_chip_request_lines(chip, options, config);
	}
	gpiod_request_config_free(options);
	gpiod_line_config_free(config);
	gpiod_line_settings_free(settings);
	if (request && request->lines)
		return request;
	free(request);
	return NULL;
}

struct gpio_request *gpio_request_lines(struct gpiod_chip *chip, const unsigned *offsets,
                                        const bool *levels, size_t count)
{
	struct gpiod_line_settings *settings = gpiod_line_settings_new();

	if (!settings)
		return NULL;
	gpiod_line_settings_set_direction(settings, levels ? GPIOD_LINE_DIRECTION_OUTPUT
	                                                   : GPIOD_LINE_DIRECTION_INPUT);
	return request_lines(chip, settings, offsets, levels, count);
}

struct gpio_request *gpio_request_input(struct gpiod_chip *chip, unsigned offset,
                                        enum gpio_bias bias)
{
	static const enum gpiod_line_bias biases[] = {
		[GPIO_BIAS_AS_IS] = GPIOD_LINE_BIAS_AS_IS,
		[GPIO_BIAS_NONE] = GPIOD_LINE_BIAS_DISABLED,
		[GPIO_PULL_UP] = GPIOD_LINE_BIAS_PULL_UP,
		[GPIO_PULL_DOWN] = GPIOD_LINE_BIAS_PULL_DOWN,
	};
	struct gpiod_line_settings *settings = gpiod_line_settings_new();
	struct gpio_request *request;

	if (!settings)
		return NULL;
	gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_INPUT);
	gpiod_line_settings_set_edge_detection(settings, GPIOD_LINE_EDGE_BOTH);
	gpiod_line_settings_set_bias(settings, biases[bias]);
	request = request_lines(chip, settings, &offset, NULL, 1);
	if (!request)
		return NULL;
	request->events = gpiod_edge_event_buffer_new(GPIO_READ_MAX);
	if (request->events)
		return request;
	gpio_request_release(request);
	return NULL;
}

void gpio_request_release(struct gpio_request *request)
{
	gpiod_edge_event_buffer_free(request->events);
	gpiod_line_request_release(request->lines);
	free(request);
}

int gpio_request_set(struct gpio_request *request, const bool *levels)
{
	size_t count = gpiod_line_request_get_num_requested_lines(request->lines);
	enum gpiod_line_value values[GPIO_GROUP_MAX];

	for (size_t i = 0; i < count; i++)
		values[i] = to_value(levels[i]);
	return gpiod_line_request_set_values(request->lines, values);
}

int gpio_request_get(struct gpio_request *request, bool *levels)
{
	size_t count = gpiod_line_request_get_num_requested_lines(request->lines);
	enum gpiod_line_value values[GPIO_GROUP_MAX];

	if (gpiod_line_request_get_values(request->lines, values) < 0)
		return -1;
	for (size_t i = 0; i < count; i++)
		levels[i] = values[i] == GPIOD_LINE_VALUE_ACTIVE;
	return 0;
}

int gpio_request_fd(struct gpio_request *request)
{
	return gpiod_line_request_get_fd(request->lines);
}

int gpio_request_read(struct gpio_request *request, struct bus_edge *edges, size_t max)
{
	int count = gpiod_line_request_read_edge_events(request->lines, request->events, max);

	for (int i = 0; i < count; i++) {
		struct gpiod_edge_event *event =
			gpiod_edge_event_buffer_get_event(request->events, i);

		edges[i].time = (int64_t)gpiod_edge_event_get_timestamp_ns(event);
		edges[i].rising =
			gpiod_edge_event_get_event_type(event) == GPIOD_EDGE_EVENT_RISING_EDGE;
	}
	return count;
}
