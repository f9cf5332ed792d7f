/*
 * A file that is only ever replaced whole: a draft is written beside it, then committed.
 * These calls wait for the disk. Each returns 0, or a negative errno with `why` set.
 */
#ifndef NET_STORE_H
#define NET_STORE_H

#include <limits.h>

#include "daemon/net/buffer.h"
#include "daemon/why.h"

struct store {
	char path[PATH_MAX], draft[PATH_MAX];
};

int store_init(struct store *store, const char *path, struct why *why);

/* Appends the contents of a regular file, such as the store's `path` or `draft`. */
int store_read(const char *path, struct buffer *contents, struct why *why);

/* If either fails, the draft is gone, and the file is as it was. */
int store_draft(const struct store *store, const struct buffer *contents, struct why *why);
int store_commit(const struct store *store, struct why *why);

/*
 * Moves the file to the first free name PATH.LABEL-N, and logs that. With `copy` it stays under
 * its own name too, where the file system has hard links.
 */
int store_set_aside(const struct store *store, const char *label, bool copy, struct why *why);

#endif
