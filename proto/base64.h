/* Base64 (RFC 4648), which carries pixels inside JSON. */
#ifndef PROTO_BASE64_H
#define PROTO_BASE64_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline size_t base64_length(size_t byte_count)
{
	return (byte_count + 2) / 3 * 4;
}

/* Writes base64_length() characters, padding included, and no terminator. */
void base64_encode(const uint8_t *bytes, size_t length, char *text);

/*
 * Padding is optional and white space is skipped. Stores at most `capacity` bytes, but counts all
 * in `*length`. False if `text` is not base64.
 */
bool base64_decode(const char *text, uint8_t *bytes, size_t capacity, size_t *length);

#endif
