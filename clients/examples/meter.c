/*
 * A poll loop of one's own: charts the numbers on standard input, one a line, until it ends.
 * The chart comes back by itself if the daemon restarts.
 *
 *	cc meter.c -o meter $(pkg-config --cflags --libs oledd)
 *	while sleep 1; do cat /proc/loadavg; done | ./meter
 */
#include <math.h>
#include <oledd.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

static void on_state(void *oledd, int result)
{
	fprintf(stderr, "meter: %s\n", result < 0 ? oledd_error_message(oledd) : "connected");
}

static void on_answer(void *oledd, int result, const char *json, bool last)
{
	(void)json, (void)last;
	if (result < 0)
		fprintf(stderr, "meter: %s\n", oledd_error_message(oledd));
}

/* False at the end of the input. */
static bool chart_next_line(struct oledd *oledd)
{
	char line[256], request[128], *end;

	if (!fgets(line, sizeof(line), stdin))
		return false;

	double value = strtod(line, &end);

	if (end == line || !isfinite(value))
		return true;
	snprintf(request, sizeof(request),
	         "{\"op\":\"draw\",\"name\":\"meter\",\"items\":[{\"type\":\"chart\",\"value\":%g}]"
	         "}",
	         value);
	if (oledd_send(oledd, request, on_answer, oledd) < 0)
		fprintf(stderr, "meter: %s\n", oledd_error_message(oledd));
	return true;
}

static int run(struct oledd *oledd)
{
	struct pollfd watched[] = { { .fd = oledd_fd(oledd), .events = POLLIN }, { .fd = -1 } };

	for (;;) {
		/* The input waits while the daemon cannot take it. */
		watched[1].fd = oledd_is_connected(oledd) && !oledd_queued(oledd) ? 0 : -1;
		watched[1].events = POLLIN;
		if (poll(watched, 2, -1) < 0)
			return 1;
		if (watched[0].revents)
			oledd_dispatch(oledd);
		else if (!chart_next_line(oledd))
			return 0;
	}
}

int main(void)
{
	struct oledd *oledd = oledd_new();
	int status = 1;

	if (!oledd)
		return 1;
	setvbuf(stdin, NULL, _IONBF, 0); /* poll() cannot see into a buffer */
	oledd_set_reconnect(oledd, 2000);
	oledd_set_callbacks(oledd, on_state, NULL, oledd);
	if (oledd_start(oledd, NULL) < 0)
		fprintf(stderr, "meter: %s\n", oledd_error_message(oledd));
	else
		status = run(oledd);
	oledd_free(oledd);
	return status;
}
