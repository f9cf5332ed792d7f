/* Text from the command line or from standard input. */
#include "clients/oledctl/oledctl.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "proto/framing.h"
#include "proto/utf8.h"

/* Drops a byte-order mark, the CR of each CRLF, and the last line's end. */
static void tidy(char *text)
{
	static const char byte_order_mark[] = "\xef\xbb\xbf";
	const char *from = text;
	char *to = text;

	if (strncmp(from, byte_order_mark, strlen(byte_order_mark)) == 0)
		from += strlen(byte_order_mark);
	for (; *from; from++)
		if (from[0] != '\r' || from[1] != '\n')
			*to++ = *from;
	while (to > text && to[-1] == '\n')
		to--;
	*to = '\0';
}

static enum status read_standard_input(const struct call *call, char *text)
{
	size_t length = fread(text, 1, LINE_MAX_BYTES, stdin);

	if (ferror(stdin))
		return call_fail(call, STATUS_FAILED, "standard input: %s", strerror(errno));
	if (length == LINE_MAX_BYTES)
		return call_fail(call, STATUS_FAILED, "standard input: must be under %d KiB",
		                 LINE_MAX_BYTES / 1024);
	if (memchr(text, '\0', length) || !utf8_valid(text, length))
		return call_fail(call, STATUS_FAILED,
		                 "standard input: not UTF-8 text; iconv can convert it");
	tidy(text);
	return STATUS_OK;
}

static enum status join_operands(const struct call *call, char *text)
{
	size_t length = 0;

	for (int i = 0; i < call->operand_count; i++) {
		length += snprintf(text + length, LINE_MAX_BYTES - length, "%s%s", i ? " " : "",
		                   call->operands[i]);
		if (length >= LINE_MAX_BYTES)
			return call_fail(call, STATUS_USAGE, "the text must be under %d KiB",
			                 LINE_MAX_BYTES / 1024);
	}
	return STATUS_OK;
}

enum status input_text(const struct call *call, char **text)
{
	*text = calloc(1, LINE_MAX_BYTES);
	if (!*text)
		return call_fail(call, STATUS_FAILED, "out of memory");
	if (call->operand_count == 1 && strcmp(call->operands[0], "-") == 0)
		return read_standard_input(call, *text);
	return join_operands(call, *text);
}
