#include "daemon/net/pace.h"

#include "daemon/util.h"

#define FLOOD_LOAD (50 * MILLISECOND)
#define LONG_TURN (200 * MICROSECOND)
#define COMPANY_TIME SECOND
#define MAX_REST SECOND

/* Long turns then take up half a percent of the time: too little for a 99th percentile. */
enum { REST_FACTOR = 200 };

int64_t pace_turn(struct pace *pace, struct company *company, int64_t start, int64_t end)
{
	const int64_t spent = end - start, pause = MAX(start - pace->idle_since, 0);
	int64_t rest = 0;

	pace->load = MIN(MAX(pace->load - pause, 0) + spent, 2 * FLOOD_LOAD);
	if (pace->load < FLOOD_LOAD)
		*company = (struct company){ pace, end + COMPANY_TIME };
	else if (spent > LONG_TURN && company->who != pace && end < company->until)
		rest = MIN(spent * REST_FACTOR, MAX_REST);
	pace->idle_since = MAX(pace->idle_since, end + rest);
	return rest;
}
