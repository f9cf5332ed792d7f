/* The config file, line by line. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/config/encoding.h"
#include "daemon/config/options.h"
#include "daemon/config/syntax.h"

static int refuse_key(const char *key, struct origin origin, struct why *why)
{
	char meant[OPTION_NAME_SIZE];

	if (option_suggest(key, strlen(key), false, meant))
		return why_set(why, -EINVAL, "%s:%d: unknown key \"%.60s\"; did you mean %s?",
		               origin.file, origin.line, key, meant);
	return why_set(why, -EINVAL, "%s:%d: unknown key \"%.60s\"; see oledd.conf(5)", origin.file,
	               origin.line, key);
}

static int parse_line(struct draft *draft, char *line, struct origin origin, struct why *why)
{
	struct pair pair;
	struct why cause;

	if (syntax_read(line, &pair, &cause) < 0)
		return why_set(why, -EINVAL, "%s:%d: %s", origin.file, origin.line, cause.text);
	if (!pair.key)
		return 0;

	const int id = option_find(pair.key, strlen(pair.key));

	if (id < 0 || option_get(id).flag_only)
		return refuse_key(pair.key, origin, why);
	return option_set(draft, id, pair.value, origin, why);
}

int file_parse(struct draft *draft, const struct config_text *text, struct why *why)
{
	char *decoded = encoding_decode(text, why), *rest = decoded;
	struct origin origin = { .given = true, .file = text->name, .line = 1 };
	int result = decoded ? 0 : -EINVAL;

	for (; rest && result == 0; origin.line++)
		result = parse_line(draft, strsep(&rest, "\n"), origin, why);
	free(decoded);
	return result;
}
