#include "proto/frame.h"

#include <inttypes.h>

enum offset {
	AT_MAGIC = 0,
	AT_VERSION = 1,
	AT_FORMAT = 2,
	AT_FLAGS = 3,
	AT_ID = 4,
	AT_HANDLE = 8,
	AT_X = 10,
	AT_Y = 12,
	AT_WIDTH = 14,
	AT_HEIGHT = 16,
	AT_RESERVED = 18,
	AT_LENGTH = 20,
};

static uint16_t get16(const uint8_t *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

static uint32_t get32(const uint8_t *bytes)
{
	return get16(bytes) | (uint32_t)get16(bytes + 2) << 16;
}

static void put16(uint8_t *bytes, uint16_t value)
{
	bytes[0] = value & 0xff;
	bytes[1] = value >> 8;
}

static void put32(uint8_t *bytes, uint32_t value)
{
	put16(bytes, value & 0xffff);
	put16(bytes + 2, value >> 16);
}

void frame_encode(const struct frame *frame, uint8_t header[FRAME_HEADER_SIZE])
{
	header[AT_MAGIC] = FRAME_MAGIC;
	header[AT_VERSION] = PROTO_VERSION;
	header[AT_FORMAT] = frame->format;
	header[AT_FLAGS] = frame->flags;
	put32(header + AT_ID, frame->id);
	put16(header + AT_HANDLE, frame->handle);
	put16(header + AT_X, frame->area.x);
	put16(header + AT_Y, frame->area.y);
	put16(header + AT_WIDTH, frame->area.width);
	put16(header + AT_HEIGHT, frame->area.height);
	put16(header + AT_RESERVED, 0);
	put32(header + AT_LENGTH, frame->length);
}

static bool check_pixels(const struct frame *frame, struct proto_error *error)
{
	const int width = frame->area.width, height = frame->area.height;
	const uint64_t needed = pixels_length(frame->format, width, height);

	if (frame->format < PIXELS_MONO || frame->format > PIXELS_RGB888)
		return proto_fail(error, PROTO_BAD_FRAME,
		                  "format: %d is not 1 (mono), 2 (pages), 3 (grey8), 4 (rgb565) "
		                  "or 5 (rgb888)",
		                  frame->format);
	if (width == 0 || height == 0)
		return proto_fail(error, PROTO_BAD_FRAME, "%s: 0 is not from 1 to 65535",
		                  width == 0 ? "width" : "height");
	if (frame->length != needed)
		return proto_fail(
			error, PROTO_BAD_FRAME,
			"length: %" PRIu32 " is not the %" PRIu64 " bytes that %dx%d takes in %s",
			frame->length, needed, width, height, pixel_format_name(frame->format));
	return true;
}

bool frame_decode(const uint8_t header[FRAME_HEADER_SIZE], struct frame *frame,
                  struct proto_error *error)
{
	*frame = (struct frame){
		.format = header[AT_FORMAT],
		.flags = header[AT_FLAGS],
		.id = get32(header + AT_ID),
		.handle = get16(header + AT_HANDLE),
		.area = { get16(header + AT_X), get16(header + AT_Y), get16(header + AT_WIDTH),
		          get16(header + AT_HEIGHT) },
		.length = get32(header + AT_LENGTH),
	};
	if (header[AT_MAGIC] != FRAME_MAGIC)
		return proto_fail(error, PROTO_BAD_FRAME, "magic: 0x%02x is not 0x%02x",
		                  header[AT_MAGIC], FRAME_MAGIC);
	if (header[AT_VERSION] != PROTO_VERSION)
		return proto_fail(error, PROTO_BAD_FRAME, "version: %d is not %d",
		                  header[AT_VERSION], PROTO_VERSION);
	if (frame->length > FRAME_MAX_PIXEL_BYTES)
		return proto_fail(error, PROTO_LIMIT,
		                  "length: %" PRIu32 " is over the limit of %d bytes (1 MiB)",
		                  frame->length, FRAME_MAX_PIXEL_BYTES);
	if (frame->flags & ~(FRAME_REPORT | FRAME_HOLD))
		return proto_fail(error, PROTO_BAD_FRAME,
		                  "flags: %u is not 0, 1 (report), 2 (hold) or 3 (both)",
		                  frame->flags);
	if (get16(header + AT_RESERVED) != 0)
		return proto_fail(error, PROTO_BAD_FRAME, "reserved: %d at offset %d is not 0",
		                  get16(header + AT_RESERVED), AT_RESERVED);
	return check_pixels(frame, error);
}

bool frame_skippable(const uint8_t header[FRAME_HEADER_SIZE])
{
	return header[AT_VERSION] == PROTO_VERSION &&
	       get32(header + AT_LENGTH) <= FRAME_MAX_SKIPPED_BYTES;
}
