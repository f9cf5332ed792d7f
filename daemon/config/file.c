/* The config file. inih gets it line by line, so that its build options make no difference. */
#include <ctype.h>
#include <errno.h>
#include <ini.h>
#include <string.h>

#include "daemon/config/options.h"

struct reader {
	struct draft *draft;
	const char *name;
	const char *next, *end;
	int line;
	int failed_line; /* where `why` was set, or 0 */
	struct why *why;
};

static void fail(struct reader *reader, const char *cause)
{
	reader->failed_line = reader->line;
	why_set(reader->why, -EINVAL, "%s:%d: %s", reader->name, reader->line, cause);
}

/* A comment starts with # or ; at the start of the line or after a space. */
static size_t length_before_comment(const char *start, const char *end)
{
	const char *at = start;

	while (at < end &&
	       !((*at == '#' || *at == ';') && (at == start || isspace((unsigned char)at[-1]))))
		at++;
	while (at > start && isspace((unsigned char)at[-1]))
		at--;
	return (size_t)(at - start);
}

/* inih would take an indented line for more of the last value, and a long one for two lines. */
static char *read_line(char *line, int size, void *context)
{
	struct reader *reader = context;
	const char *start = reader->next;

	if (start == reader->end || reader->failed_line)
		return NULL;

	const char *newline = memchr(start, '\n', (size_t)(reader->end - start));

	reader->next = newline ? newline + 1 : reader->end;
	reader->line++;
	while (start < reader->next && isspace((unsigned char)*start))
		start++;

	size_t length = length_before_comment(start, reader->next), limit = (size_t)size - 2;
	struct why cause;

	if (memchr(start, '\0', length)) {
		fail(reader, "the line holds a zero byte; save the file as UTF-8 text");
		return NULL;
	}
	if (length > limit) {
		why_set(&cause, 0, "the line is longer than %zu bytes", limit);
		fail(reader, cause.text);
		return NULL;
	}
	memcpy(line, start, length);
	line[length] = '\0';
	return line;
}

static int take_pair(void *context, const char *section, const char *key, const char *value)
{
	struct reader *reader = context;
	struct origin origin = { .given = true, .file = reader->name, .line = reader->line };
	int id = option_find(key, strlen(key));
	struct why cause;

	(void)section;
	if (id < 0 || option_get(id).flag_only) {
		why_set(&cause, 0, "unknown key \"%.60s\"; see oledd.conf(5)", key);
		fail(reader, cause.text);
	} else if (option_set(reader->draft, id, value, origin, reader->why) < 0) {
		reader->failed_line = reader->line;
	}
	return !reader->failed_line;
}

int file_parse(struct draft *draft, const struct config_text *text, struct why *why)
{
	struct reader reader = {
		.draft = draft,
		.name = text->name,
		.next = text->bytes,
		.end = text->bytes + text->length,
		.why = why,
	};

	if (text->length >= 3 && memcmp(text->bytes, "\xef\xbb\xbf", 3) == 0)
		reader.next += 3;

	int first_bad_line = ini_parse_stream(read_line, &reader, take_pair, &reader);

	if (first_bad_line < 0)
		return why_set(why, -ENOMEM, "%s: out of memory", text->name);
	if (first_bad_line && first_bad_line != reader.failed_line)
		return why_set(why, -EINVAL, "%s:%d: expected KEY = VALUE or [SECTION]", text->name,
		               first_bad_line);
	return reader.failed_line ? -EINVAL : 0;
}
