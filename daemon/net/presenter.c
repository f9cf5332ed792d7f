#include "daemon/net/presenter.h"

#include <stdlib.h>

#include "daemon/net/loop.h"
#include "daemon/scene/scroll.h"
#include "daemon/util.h"

struct presenter {
	struct clock *clock;
	struct panel *panel;
	struct scene *scene;
	struct reports *reports;
	struct presenter_hooks hooks;
	struct event *work, *news, *timer;
	int64_t timer_deadline;
	struct image picture, view;
	bool view_stale;
	bool in_flight;
};

void presenter_wake(struct presenter *presenter)
{
	event_active(presenter->work, EV_TIMEOUT, 0);
}

void presenter_apply(struct presenter *presenter, const struct chip_setup *setup)
{
	panel_apply(presenter->panel, setup);
	presenter->view_stale = true;
	presenter_wake(presenter);
}

const struct image *presenter_view(const struct presenter *presenter)
{
	return &presenter->view;
}

static bool is_on(const struct presenter *presenter, enum setting_id id)
{
	struct setting_value value;

	setting_get(panel_setup(presenter->panel), id, &value);
	return value.number != 0;
}

/* Returns whether it has changed. */
static bool refresh_view(struct presenter *presenter)
{
	if (!presenter->view_stale)
		return false;

	uint16_t invert = is_on(presenter, SETTING_INVERT) ? PIXEL_ON : PIXEL_OFF;
	uint16_t power = is_on(presenter, SETTING_POWER) ? PIXEL_ON : PIXEL_OFF;
	const uint16_t *picture = presenter->picture.pixels;
	uint16_t *view = presenter->view.pixels;
	int count = presenter->view.width * presenter->view.height;
	uint16_t difference = 0;

	for (int i = 0; i < count; i++) {
		uint16_t pixel = (picture[i] ^ invert) & power;

		difference |= pixel ^ view[i];
		view[i] = pixel;
	}
	presenter->view_stale = false;
	return difference != 0;
}

static void compose(struct presenter *presenter)
{
	scene_compose(presenter->scene, &presenter->picture, clock_now(presenter->clock));
	presenter->view_stale = true;
}

static void submit(struct presenter *presenter)
{
	const struct scene_band *from = scene_band(presenter->scene);
	const struct panel_band band = {
		.id = from->id,
		.x = from->area.x,
		.y = from->area.y,
		.width = from->area.width,
		.height = from->area.height,
		.dx = from->dx,
		.dy = from->dy,
		.offset_x = from->offset_x,
		.offset_y = from->offset_y,
		.only_moved = from->only_moved,
	};

	panel_submit(presenter->panel, presenter->picture.pixels, &band);
	presenter->in_flight = true;
}

/* An unchanged picture goes out too if a report waits: only the panel knows when it is on show. */
static void present(struct presenter *presenter)
{
	if (reports_launch(presenter->reports, layer_shown) || scene_dirty(presenter->scene)) {
		compose(presenter);
		submit(presenter);
	}
}

static void catch_up(struct presenter *presenter)
{
	/* The chip's own steps reach only the view. */
	if (scene_chip_step(presenter->scene) != NEVER)
		compose(presenter);
	presenter->hooks.caught_up(presenter->hooks.context, refresh_view(presenter));
}

static int64_t next_deadline(const struct presenter *presenter)
{
	const int64_t deadline = scene_deadline(presenter->scene);
	const int64_t step = scene_chip_step(presenter->scene);

	if (scene_dirty(presenter->scene) || !presenter->hooks.watched(presenter->hooks.context))
		return deadline;
	return MIN(deadline, step);
}

static void set_timer(struct presenter *presenter)
{
	int64_t deadline = next_deadline(presenter);

	if (deadline == presenter->timer_deadline)
		return;
	presenter->timer_deadline = deadline;
	if (deadline == NEVER)
		event_del(presenter->timer);
	else
		event_add_after(presenter->timer, deadline - clock_now(presenter->clock));
}

static void on_work(evutil_socket_t fd, short what, void *context)
{
	struct presenter *presenter = context;

	(void)fd, (void)what;
	if (!presenter->in_flight)
		present(presenter);
	if (!scene_dirty(presenter->scene))
		catch_up(presenter);
	set_timer(presenter);
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct presenter *presenter = context;

	(void)fd, (void)what;
	presenter->timer_deadline = NEVER;
	scene_advance(presenter->scene, clock_now(presenter->clock));
	presenter_wake(presenter);
}

static void take_motion(struct presenter *presenter, const struct band_motion *band)
{
	const struct motion motion = { band->time, band->offset_x, band->offset_y,
		                       band->dx,   band->dy,       band->by_chip };

	scene_take_motion(presenter->scene, band->id, &motion);
}

static void on_news(evutil_socket_t fd, short what, void *context)
{
	struct presenter *presenter = context;
	struct panel_news news;

	(void)fd, (void)what;
	panel_take_news(presenter->panel, &news);
	if (news.status_changed)
		presenter->hooks.status_changed(presenter->hooks.context);
	if (news.band_moved)
		take_motion(presenter, &news.band);
	if (news.done) {
		struct outcome outcome = { news.presented ? FATE_PRESENTED : FATE_OFFLINE,
			                   news.time, news.sync };

		presenter->in_flight = false;
		reports_land(presenter->reports, &outcome);
	}
	if (news.scanned)
		presenter->hooks.scanned(presenter->hooks.context);
	presenter_wake(presenter);
}

struct presenter *presenter_new(struct event_base *base, struct clock *clock, struct panel *panel,
                                struct scene *scene, struct reports *reports,
                                const struct presenter_hooks *hooks)
{
	const struct panel_info *info = panel_info(panel);
	struct presenter *presenter = malloc(sizeof(*presenter));

	if (!presenter)
		return NULL;
	*presenter = (struct presenter){
		.clock = clock,
		.panel = panel,
		.scene = scene,
		.reports = reports,
		.hooks = *hooks,
		.work = evtimer_new(base, on_work, presenter),
		.news = event_new(base, panel_fd(panel), EV_READ | EV_PERSIST, on_news, presenter),
		.timer = evtimer_new(base, on_timer, presenter),
		.timer_deadline = NEVER,
		.view_stale = true,
	};
	if (!presenter->work || !presenter->news || !presenter->timer ||
	    !image_init(&presenter->picture, info->width, info->height) ||
	    !image_init(&presenter->view, info->width, info->height) ||
	    event_add(presenter->news, NULL) < 0) {
		presenter_free(presenter);
		return NULL;
	}
	presenter_wake(presenter);
	return presenter;
}

void presenter_free(struct presenter *presenter)
{
	if (!presenter)
		return;
	event_discard(presenter->work);
	event_discard(presenter->news);
	event_discard(presenter->timer);
	image_release(&presenter->picture);
	image_release(&presenter->view);
	free(presenter);
}
