#include "proto/utf8.h"

#include <stdint.h>
#include <string.h>

/* The size of the character that `text` starts with, or 0 if it is malformed (RFC 3629). */
static size_t decode(const char *text, size_t length, uint32_t *code)
{
	static const uint32_t smallest[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
	const uint8_t *bytes = (const uint8_t *)text;
	const size_t size = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;

	*code = bytes[0];
	if (bytes[0] < 0x80)
		return 1;
	if (bytes[0] < 0xc0 || bytes[0] >= 0xf8 || size > length)
		return 0;
	*code &= 0x7f >> size;
	for (size_t i = 1; i < size; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (bytes[i] & 0x3f);
	}
	if (*code < smallest[size] || *code > 0x10ffff || (*code >= 0xd800 && *code <= 0xdfff))
		return 0;
	return size;
}

bool utf8_valid(const char *text, size_t length)
{
	uint32_t code;

	for (size_t at = 0, size; at < length; at += size) {
		size = decode(text + at, length - at, &code);
		if (size == 0)
			return false;
	}
	return true;
}

static bool printable(uint32_t code)
{
	const bool control = code < 0x20 || (code >= 0x7f && code <= 0x9f);
	const bool separator_or_override = code >= 0x2028 && code <= 0x202e;
	const bool isolate = code >= 0x2066 && code <= 0x2069;

	return !control && !separator_or_override && !isolate;
}

static void replace(char *text, bool printable_only)
{
	const char *in = text, *end = text + strlen(text);

	while (in < end) {
		uint32_t code;
		const size_t size = decode(in, end - in, &code);

		if (size && (!printable_only || printable(code))) {
			memmove(text, in, size);
			text += size;
		} else {
			*text++ = '?';
		}
		in += size ? size : 1;
	}
	*text = '\0';
}

void utf8_repair(char *text)
{
	replace(text, false);
}

void utf8_make_printable(char *text)
{
	replace(text, true);
}

size_t utf8_prefix(const char *text, size_t max_bytes)
{
	size_t length = strnlen(text, max_bytes);

	while (length > 0 && (text[length] & 0xc0) == 0x80)
		length--;
	return length;
}
