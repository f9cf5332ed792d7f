#include "proto/secret.h"

#include <errno.h>
#include <string.h>

const char *secret_file_name(const char *path, int error)
{
	if (strchr("/.~", *path) || (error != ENOENT && error != ENAMETOOLONG))
		return path;
	return "the named file (give a file's path here, not the secret itself)";
}

const char *secret_skip_login(const char *text)
{
	const char *at = strrchr(text, '@'), *colon = strchr(text, ':');

	return at && colon && colon < at ? at : text;
}
