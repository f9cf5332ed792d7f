#include "clients/status/files.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "proto/utf8.h"

FILE *file_open(const char *root, const char *path)
{
	char whole[PATH_MAX];

	if (snprintf(whole, sizeof(whole), "%s%s", root ? root : "", path) >= (int)sizeof(whole))
		return NULL;
	return fopen(whole, "re");
}

bool file_line(const char *root, const char *path, char line[LINE_SIZE])
{
	FILE *file = file_open(root, path);

	if (!file)
		return false;

	const bool found = fgets(line, LINE_SIZE, file);
	fclose(file);
	if (found)
		line[strcspn(line, "\n")] = '\0';
	return found;
}

double file_number(const char *root, const char *path)
{
	char line[LINE_SIZE], *end;

	if (!file_line(root, path, line))
		return NAN;

	const double number = strtod(line, &end);
	return end > line && isfinite(number) ? number : NAN;
}

void copy_printable(char *to, size_t size, const char *text)
{
	snprintf(to, size, "%.*s", (int)utf8_prefix(text, size - 1), text);
	utf8_make_printable(to);
}
