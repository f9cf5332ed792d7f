#include "daemon/net/burnin.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

#include "daemon/log.h"
#include "daemon/net/loop.h"
#include "daemon/net/state.h"
#include "daemon/util.h"

struct burn_in {
	struct server *server;
	struct idle idle;
	struct event *timer, *wall_timer;
	int wall_fd;
	bool sized;  /* `reserve` is final */
	int reserve; /* pixels of each axis that clients do not get */
};

/* Not time(), which lags the timer by up to a tick. */
static int64_t wall_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return now.tv_sec;
}

/* It also fires when the clock is set. Arming it takes back an expiry that has not been read. */
static void set_wall_timer(struct burn_in *burn_in, int64_t deadline)
{
	const struct itimerspec when = { .it_value.tv_sec = deadline == NEVER ? 0 : deadline };
	const int flags = deadline == NEVER ? 0 : TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET;

	if (timerfd_settime(burn_in->wall_fd, flags, &when, NULL) == 0)
		return;
	if (errno == ECANCELED) /* the clock has just been set */
		event_active(burn_in->wall_timer, EV_READ, 0);
	else
		log_error("cannot time the quiet hours: %s", strerror(errno));
}

static void review(struct burn_in *burn_in)
{
	struct server *server = burn_in->server;
	const int64_t now = clock_now(server->clock);
	const struct idle_verdict verdict = idle_judge(&burn_in->idle, now, wall_now());

	presenter_set_rest(server->presenter, verdict.rest);
	if (verdict.deadline == NEVER)
		event_del(burn_in->timer);
	else
		event_add_after(burn_in->timer, verdict.deadline - now);
	set_wall_timer(burn_in, verdict.wall_deadline);
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	uint64_t expiries;

	/* Only a read takes back the news that the clock was set. */
	if (what & EV_READ && read(fd, &expiries, sizeof(expiries)) < 0 && errno == ECANCELED)
		log_debug("the wall clock was set");
	review(context);
}

bool server_wake(struct server *server)
{
	const bool was_blanked = presenter_rest(server->presenter) == REST_BLANKED;

	idle_wake(&server->burn_in->idle, clock_now(server->clock));
	review(server->burn_in);
	return was_blanked;
}

void burn_in_layer_appeared(struct burn_in *burn_in, const struct layer *layer)
{
	const struct layer_spec *spec = layer_spec(layer);

	if (spec->priority == PRIORITY_ALERT)
		server_wake(burn_in->server);
	else if (idle_layer_came(&burn_in->idle, layer_identity(layer), spec->name,
	                         clock_now(burn_in->server->clock)))
		review(burn_in);
}

void burn_in_layer_removed(struct burn_in *burn_in, const struct layer *layer)
{
	if (layer_has_content(layer))
		idle_layer_left(&burn_in->idle, layer_identity(layer), layer_spec(layer)->name,
		                clock_now(burn_in->server->clock));
}

void server_set_burn_in(struct server *server, const struct burn_in_settings *wanted)
{
	struct burn_in *burn_in = server->burn_in;
	const struct panel_info *info = panel_info(server->panel);
	const int pixels = wanted->shift_every ? (int)wanted->shift_pixels : 0;
	const int spare = MIN(info->width, info->height) - 1;
	const int reserve = wanted->shift_reserve ? MIN(pixels, spare) : 0;

	if (!burn_in->sized) {
		burn_in->sized = true;
		burn_in->reserve = reserve;
		scene_shrink(server->scene, info->width - reserve, info->height - reserve);
	} else if (reserve != burn_in->reserve) {
		log_warning("shift-reserve: the size that clients get changes only at a restart");
	}
	presenter_set_shift(server->presenter, wanted->shift_every, burn_in->reserve ? 0 : -pixels,
	                    pixels);
	tzset();
	burn_in->idle.settings = wanted->idle;
	review(burn_in);
}

struct burn_in *burn_in_new(struct server *server)
{
	struct burn_in *burn_in = calloc(1, sizeof(*burn_in));

	if (!burn_in)
		return NULL;
	burn_in->server = server;
	burn_in->idle.since = clock_now(server->clock);
	burn_in->wall_fd = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);
	burn_in->timer = evtimer_new(server->base, on_timer, burn_in);
	burn_in->wall_timer =
		event_new(server->base, burn_in->wall_fd, EV_READ | EV_PERSIST, on_timer, burn_in);
	if (burn_in->wall_fd < 0 || !burn_in->timer || !burn_in->wall_timer ||
	    event_add(burn_in->wall_timer, NULL) < 0) {
		burn_in_free(burn_in);
		return NULL;
	}
	return burn_in;
}

void burn_in_free(struct burn_in *burn_in)
{
	if (!burn_in)
		return;
	event_discard(burn_in->timer);
	event_discard(burn_in->wall_timer);
	if (burn_in->wall_fd >= 0)
		close(burn_in->wall_fd);
	free(burn_in);
}
