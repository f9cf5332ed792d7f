/* The header of a binary frame. */
#ifndef PROTO_FRAME_H
#define PROTO_FRAME_H

#include "proto/error.h"
#include "proto/pixels.h"

enum {
	PROTO_VERSION = 1,
	FRAME_MAGIC = 0xfb,
	FRAME_HEADER_SIZE = 24,
	FRAME_MAX_PIXEL_BYTES = 1024 * 1024,
	FRAME_MAX_SKIPPED_BYTES = 64 * 1024 * 1024,
};

enum frame_flag { FRAME_REPORT = 1, FRAME_HOLD = 2 };

struct frame {
	enum pixel_format format;
	unsigned flags;
	uint32_t id;
	uint16_t handle;
	struct rect area; /* within the layer */
	uint32_t length;  /* of the pixels that follow */
};

void frame_encode(const struct frame *frame, uint8_t header[FRAME_HEADER_SIZE]);

/* Checks all that the header alone can tell. Sets `id` and `length` even when it fails. */
bool frame_decode(const uint8_t header[FRAME_HEADER_SIZE], struct frame *frame,
                  struct proto_error *error);

/* Whether a refused header can still be trusted to say where the next message starts. */
bool frame_skippable(const uint8_t header[FRAME_HEADER_SIZE]);

#endif
