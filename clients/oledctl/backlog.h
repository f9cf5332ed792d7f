/*
 * The frames of a stream that are read and not yet shown. Of a recording all are kept, in order;
 * of a live source only the newest. Does no I/O.
 *
 * A recording comes as fast as it is taken, while a live source idles between its frames.
 */
#ifndef OLEDCTL_BACKLOG_H
#define OLEDCTL_BACKLOG_H

#include "proto/pixels.h"

/* Enough to read past the burst with which a live source may start, and see it idle. */
enum { BACKLOG_MAX = 256 };

enum source_kind { SOURCE_UNKNOWN, SOURCE_LIVE, SOURCE_RECORDED };

/* Starts zeroed, but for `kind`. */
struct backlog {
	enum source_kind kind;
	uint8_t idled; /* a bit for each of the last frames, set if the source idled before it */
	size_t first, count;
	struct image frames[BACKLOG_MAX];
};

/*
 * Takes over `frame`; there must be room. `waited` is the longest wait for its bytes, and `took`
 * the whole time of reading it, both in seconds.
 */
void backlog_add(struct backlog *backlog, struct image frame, double waited, double took);

/* False if there is none. Otherwise the caller releases `frame`. */
bool backlog_take(struct backlog *backlog, struct image *frame);

void backlog_clear(struct backlog *backlog);

#endif
