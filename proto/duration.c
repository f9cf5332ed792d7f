#include "proto/duration.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define BLANKS " \t"
#define DIGITS "0123456789."

/* Returns the seconds in the unit, or 0. Any start of its name will do, so "m" is minutes. */
static double find_unit(const char *name, size_t length)
{
	static const struct {
		const char *name;
		double seconds;
	} units[] = { { "seconds", 1 },  { "secs", 1 },     { "minutes", 60 },
		      { "mins", 60 },    { "hours", 3600 }, { "hrs", 3600 },
		      { "days", 86400 }, { "msec", 0.001 }, { "milliseconds", 0.001 } };

	for (size_t i = 0; length && i < sizeof(units) / sizeof(*units); i++)
		if (strncasecmp(name, units[i].name, length) == 0)
			return units[i].seconds;
	return 0;
}

bool duration_parse(const char *text, double *seconds)
{
	const char *const first = text + strspn(text, BLANKS), *at = first;
	double sum = 0;

	do {
		char *end;
		const double count = strtod(at, &end);

		/* strtod() would also take signs, exponents and hexadecimal. */
		if (end == at || end != at + strspn(at, DIGITS))
			return false;

		const char *name = end + strspn(end, BLANKS);
		const size_t length = strcspn(name, DIGITS BLANKS);
		const double unit = at == first && !*name ? 1 : find_unit(name, length);

		if (unit == 0)
			return false;
		sum += count * unit;
		at = name + length + strspn(name + length, BLANKS);
	} while (*at);
	if (!isfinite(sum))
		return false;
	*seconds = sum;
	return true;
}
