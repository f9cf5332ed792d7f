#include "proto/base64.h"

#include <string.h>

#define SPACE " \t\r\n"

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void base64_encode(const uint8_t *bytes, size_t length, char *text)
{
	for (size_t at = 0; at < length; at += 3) {
		const size_t left = length - at;
		uint32_t group = 0;

		for (size_t i = 0; i < 3; i++)
			group = group << 8 | (i < left ? bytes[at + i] : 0);
		for (size_t i = 0; i < 4; i++)
			*text++ = i <= left ? digits[group >> (18 - 6 * i) & 0x3f] : '=';
	}
}

bool base64_decode(const char *text, uint8_t *bytes, size_t capacity, size_t *length)
{
	uint32_t bits = 0;
	int bit_count = 0;

	*length = 0;
	for (; *text && *text != '='; text++) {
		const char *digit = strchr(digits, *text);

		if (!digit && strchr(SPACE, *text))
			continue;
		if (!digit)
			return false;
		bits = bits << 6 | (digit - digits);
		bit_count += 6;
		if (bit_count < 8)
			continue;
		bit_count -= 8;
		if (*length < capacity)
			bytes[*length] = bits >> bit_count;
		++*length;
	}
	/* Six spare bits are a digit that belongs to no byte. */
	return bit_count != 6 && text[strspn(text, "=" SPACE)] == '\0';
}
