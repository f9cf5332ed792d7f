/* Binary frames, and what became of them. */
#include "clients/liboledd/client.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static int report_earlier_refusal(struct oledd *oledd)
{
	if (!oledd->frame_refusal)
		return 0;
	client_refused(oledd, "an earlier frame was refused: ", oledd->frame_refusal);
	json_decref(oledd->frame_refusal);
	oledd->frame_refusal = NULL;
	return OLEDD_ERROR_REFUSED;
}

static bool in_range(int value, int least)
{
	return value >= least && value <= UINT16_MAX;
}

static int check_pixels(struct oledd *oledd, const struct frame *frame, const void *pixels,
                        size_t length)
{
	struct rect area = frame->area;

	if (frame->format < PIXELS_MONO || frame->format > PIXELS_RGB888)
		return client_fail(oledd, OLEDD_ERROR_ARGUMENT,
		                   "format: %d is not an enum oledd_format", (int)frame->format);
	if (!in_range(area.x, 0) || !in_range(area.y, 0) || !in_range(area.width, 1) ||
	    !in_range(area.height, 1))
		return client_fail(oledd, OLEDD_ERROR_ARGUMENT,
		                   "x and y must be from 0, width and height from 1, all to 65535");

	uint64_t needed = pixels_length(frame->format, area.width, area.height);
	if (!pixels || length != needed)
		return client_fail(oledd, OLEDD_ERROR_ARGUMENT,
		                   "length: %dx%d pixels of this format take %" PRIu64
		                   " bytes, not %zu",
		                   area.width, area.height, needed, pixels ? length : 0);
	if (length > FRAME_MAX_PIXEL_BYTES)
		return client_fail(oledd, OLEDD_ERROR_ARGUMENT,
		                   "length: a frame may have %d bytes at most",
		                   FRAME_MAX_PIXEL_BYTES);
	return 0;
}

static int outcome_of(struct oledd *oledd, const json_t *answer)
{
	const char *reason = string_at(answer, "reason");

	if (is_refusal(answer))
		return client_refused(oledd, "", answer);
	if (strcmp(string_at(answer, "event"), "presented") == 0)
		return OLEDD_PRESENTED;
	if (strcmp(reason, "superseded") == 0)
		return OLEDD_DROPPED_SUPERSEDED;
	if (strcmp(reason, "hidden") == 0)
		return OLEDD_DROPPED_HIDDEN;
	if (strcmp(reason, "offline") == 0)
		return OLEDD_DROPPED_OFFLINE;
	return OLEDD_DROPPED;
}

static int send_frame(struct oledd *oledd, const struct frame *frame, const void *pixels)
{
	size_t length = FRAME_HEADER_SIZE + frame->length;
	uint8_t *bytes = malloc(length);
	json_t *id = json_integer(frame->id);
	struct exchange exchange = {
		.bytes = bytes,
		.length = length,
		.awaits = frame->flags & FRAME_REPORT ? AWAIT_REPORT : AWAIT_NOTHING,
		.id = id,
	};
	int result;

	if (bytes && id) {
		frame_encode(frame, bytes);
		memcpy(bytes + FRAME_HEADER_SIZE, pixels, frame->length);
		result = exchange_run(oledd, &exchange);
	} else {
		result = client_out_of_memory(oledd);
	}
	if (exchange.answer)
		result = outcome_of(oledd, exchange.answer);
	json_decref(exchange.answer);
	json_decref(id);
	free(bytes);
	return result;
}

int oledd_frame(struct oledd *oledd, const char *layer, int x, int y, int width, int height,
                enum oledd_format format, const void *pixels, size_t length, unsigned flags)
{
	struct frame frame = {
		.format = (enum pixel_format)format,
		.flags = (flags & OLEDD_FRAME_WAIT ? FRAME_REPORT : 0) |
		         (flags & OLEDD_FRAME_HOLD ? FRAME_HOLD : 0),
		.id = exchange_new_id(oledd),
		.area = { x, y, width, height },
		.length = length,
	};
	int result = check_pixels(oledd, &frame, pixels, length);

	if (result < 0)
		return result;
	/* The wait for a held frame could never end. */
	if (flags != 0 && flags != OLEDD_FRAME_WAIT && flags != OLEDD_FRAME_HOLD)
		return client_fail(oledd, OLEDD_ERROR_ARGUMENT,
		                   "flags: must be 0, OLEDD_FRAME_WAIT or OLEDD_FRAME_HOLD");
	result = client_check_connected(oledd);
	if (result < 0)
		return result;

	int handle = layer ? layers_find(oledd, layer) : 0;
	if (handle < 0)
		return handle;
	frame.handle = handle;
	result = report_earlier_refusal(oledd);
	return result < 0 ? result : send_frame(oledd, &frame, pixels);
}

int oledd_sync(struct oledd *oledd)
{
	/* Messages are answered in order, so any request will do. */
	int result = exchange_request(oledd, json_pack("{ss}", "op", "hello"));

	return result < 0 ? result : report_earlier_refusal(oledd);
}
