#include "clients/oledctl/backlog.h"

#define IDLE_SECONDS 0.002

/* Of the last eight: a recording's decoder stalls now and then, and live frames come in pairs. */
enum { IDLE_FRAMES = 4 };

void backlog_add(struct backlog *backlog, struct image frame, double waited, double took)
{
	const bool idled = waited >= IDLE_SECONDS && waited > took / 2;

	backlog->idled = (uint8_t)(backlog->idled << 1 | idled);
	if (backlog->kind == SOURCE_LIVE ||
	    (backlog->kind == SOURCE_UNKNOWN && __builtin_popcount(backlog->idled) >= IDLE_FRAMES))
		backlog_clear(backlog);
	backlog->frames[(backlog->first + backlog->count++) % BACKLOG_MAX] = frame;
}

bool backlog_take(struct backlog *backlog, struct image *frame)
{
	if (!backlog->count)
		return false;
	*frame = backlog->frames[backlog->first];
	backlog->first = (backlog->first + 1) % BACKLOG_MAX;
	backlog->count--;
	return true;
}

void backlog_clear(struct backlog *backlog)
{
	struct image frame;

	while (backlog_take(backlog, &frame))
		image_release(&frame);
}
