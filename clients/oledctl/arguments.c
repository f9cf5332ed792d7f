/* Reads the command line. Not with getopt, which would take the text "-5 °C" for flags. */
#include "clients/oledctl/oledctl.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "proto/duration.h"
#include "proto/spelling.h"

enum { NAMES_MAX = 64, NAME_SIZE = 32, TYPOS_MAX = 2 };

static const char *const accepted[] = {
	[FLAG_STRING] = "UTF-8 text",
	[FLAG_INTEGER] = "a whole number",
	[FLAG_INTEGER_OR_WORD] = "a whole number or a word",
	[FLAG_NUMBER] = "a number",
	[FLAG_SECONDS] = ("a time such as " DURATION_EXAMPLES),
};

static json_t *parse_integer(const char *text)
{
	char *end;

	errno = 0;
	long long value = strtoll(text, &end, 10);
	return end == text || *end || errno ? NULL : json_integer(value);
}

static json_t *parse_number(const char *text)
{
	char *end;
	double value = strtod(text, &end);

	return end == text || *end || !isfinite(value) ? NULL : json_real(value);
}

static json_t *parse_seconds(const char *text)
{
	double seconds;

	return duration_parse(text, &seconds) ? json_real(seconds) : NULL;
}

static json_t *parse_value(enum flag_type type, const char *text)
{
	json_t *number;

	switch (type) {
	case FLAG_INTEGER_OR_WORD:
		number = parse_integer(text);
		return number ? number : json_string(text);
	case FLAG_INTEGER:
		return parse_integer(text);
	case FLAG_NUMBER:
		return parse_number(text);
	case FLAG_SECONDS:
		return parse_seconds(text);
	default:
		return json_string(text);
	}
}

static const struct flag *find_in(const struct flag *list, const char *name, size_t length)
{
	for (const struct flag *flag = list; flag && flag->name; flag++)
		if (strlen(flag->name) == length && memcmp(flag->name, name, length) == 0)
			return flag;
	return NULL;
}

/* `*values` becomes the object that the flag's value belongs in. */
static const struct flag *find_flag(const struct call *call, const char *name, size_t length,
                                    json_t **values)
{
	const struct flag *flag = find_in(common_flags, name, length);

	*values = flag ? call->common : call->options;
	for (int i = 0; !flag && call->command && i < FLAG_LISTS_MAX; i++)
		flag = find_in(call->command->flags[i], name, length);
	return flag;
}

const struct flag *arguments_find(const struct call *call, const char *word)
{
	json_t *values;

	if (strncmp(word, "--", 2) != 0)
		return NULL;
	return find_flag(call, word + 2, strcspn(word + 2, "="), &values);
}

static const char *nearest_flag(const struct call *call, const char *name, size_t length)
{
	const char *known[NAMES_MAX];
	char typed[NAME_SIZE];
	size_t count = 0;

	for (int i = -1; i < (call->command ? FLAG_LISTS_MAX : 0); i++)
		for (const struct flag *flag = i < 0 ? common_flags : call->command->flags[i];
		     flag && flag->name && count < NAMES_MAX; flag++)
			known[count++] = flag->name;
	snprintf(typed, sizeof(typed), "%.*s", (int)length, name);
	return spelling_nearest(typed, known, count, TYPOS_MAX);
}

static enum status refuse_flag(const struct call *call, const char *word)
{
	const int length = (int)strcspn(word, "="), dashes = (int)strspn(word, "-");
	const char *meant = nearest_flag(call, word + dashes, length - dashes);

	if (meant)
		return call_fail(call, STATUS_USAGE, "unknown option %.*s; did you mean --%s?",
		                 length, word, meant);
	return call_fail(call, STATUS_USAGE, "unknown option %.*s%s", length, word,
	                 call->command ? "" : " (a command's options go after it)");
}

static enum status store(const struct call *call, json_t *values, const char *name, json_t *value)
{
	if (json_object_set_new(values, name, value) < 0)
		return call_out_of_memory(call);
	return STATUS_OK;
}

/* Reads the flag at `*at`, and steps on to its value if that is a word of its own. */
static enum status read_flag(const struct call *call, char ***at)
{
	const char *word = strcmp(**at, "-h") == 0 ? "--help" : **at;
	const char *name = word[1] == '-' ? word + 2 : word;
	size_t length = strcspn(name, "=");
	bool is_negated = strncmp(name, "no-", 3) == 0;
	size_t prefix = is_negated ? 3 : 0;
	json_t *values;
	const struct flag *flag = find_flag(call, name + prefix, length - prefix, &values);

	if (!flag || (is_negated && flag->type != FLAG_SWITCH))
		return refuse_flag(call, word);
	if (flag->type == FLAG_SWITCH && name[length])
		return call_fail(call, STATUS_USAGE, "--%s takes no value", flag->name);
	if (flag->type == FLAG_SWITCH)
		return store(call, values, flag->name, json_boolean(!is_negated));
	if (!name[length] && !(*at)[1])
		return call_fail(call, STATUS_USAGE, "--%s needs %s", flag->name, flag->value);

	const char *text = name[length] ? name + length + 1 : *++*at;
	json_t *value = parse_value(flag->type, text);
	if (!value)
		return call_fail(call, STATUS_USAGE, "--%s: \"%s\" is not %s", flag->name, text,
		                 accepted[flag->type]);
	return store(call, values, flag->name, value);
}

static enum status read_command(struct call *call, const char *name)
{
	const char *known[NAMES_MAX];
	size_t count = 0;

	if (strcmp(name, "help") == 0)
		return store(call, call->common, name, json_true());
	for (; commands[count] && count < NAMES_MAX; count++) {
		known[count] = commands[count]->name;
		if (strcmp(known[count], name) == 0) {
			call->command = commands[count];
			return STATUS_OK;
		}
	}

	const char *meant = spelling_nearest(name, known, count, TYPOS_MAX);
	if (meant)
		return call_fail(call, STATUS_USAGE, "unknown command \"%s\"; did you mean %s?",
		                 name, meant);
	return call_fail(call, STATUS_USAGE, "unknown command \"%s\"", name);
}

static bool is_flag(const char *word)
{
	return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

enum status arguments_read(struct call *call, int argc, char **argv)
{
	enum status status = STATUS_OK;
	bool flags_ended = false;

	call->operands = argv;
	for (char **at = argv + 1; at < argv + argc && status == STATUS_OK; at++) {
		if (!flags_ended && strcmp(*at, "--") == 0)
			flags_ended = true;
		else if (!flags_ended && is_flag(*at))
			status = read_flag(call, &at);
		else if (!call->command)
			status = read_command(call, *at);
		else
			call->operands[call->operand_count++] = *at;
	}
	return status;
}

json_t *option(const struct call *call, const char *name)
{
	json_t *value = json_object_get(call->options, name);

	return value ? value : json_object_get(call->common, name);
}

const char *option_text(const struct call *call, const char *name, const char *otherwise)
{
	return option(call, name) ? json_string_value(option(call, name)) : otherwise;
}

double option_number(const struct call *call, const char *name, double otherwise)
{
	return option(call, name) ? json_number_value(option(call, name)) : otherwise;
}

bool option_is_on(const struct call *call, const char *name, bool otherwise)
{
	return option(call, name) ? json_is_true(option(call, name)) : otherwise;
}

json_t *options_into(json_t *object, const struct call *call, const struct flag *list)
{
	for (const struct flag *flag = list; object && flag->name; flag++) {
		json_t *value = option(call, flag->name);
		char field[NAME_SIZE];

		snprintf(field, sizeof(field), "%s", flag->name);
		for (char *hyphen = field; (hyphen = strchr(hyphen, '-'));)
			*hyphen = '_';
		if (value && json_object_set(object, field, value) < 0) {
			json_decref(object);
			return NULL;
		}
	}
	return object;
}
