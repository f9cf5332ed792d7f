/* The writer thread, and the mailbox between it and the event loop. */
#include "daemon/panel/panel.h"

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "daemon/log.h"
#include "daemon/panel/driver.h"
#include "daemon/panel/wiring.h"

enum { MAX_PIXELS = CHIP_MAX_COLUMNS * CHIP_MAX_ROWS };
enum order { ORDER_APPLY = 1, ORDER_PRESENT = 2, ORDER_SCAN = 4, ORDER_CHECK = 8, ORDER_QUIT = 16 };

struct panel {
	struct panel_info info;
	struct clock *clock;
	struct bus *bus;
	struct driver *driver;
	pthread_t writer;
	int news_fd;
	bool has_fr;

	pthread_mutex_t lock; /* guards all below, and is never held over a bus call */
	pthread_cond_t ordered;
	unsigned orders;
	struct chip_setup setup;
	struct panel_news news;
	struct panel_status status;
	uint16_t scan[MAX_PIXELS];
	uint16_t picture[MAX_PIXELS]; /* the writer's, from ORDER_PRESENT until `done` */
	struct panel_band band;       /* likewise */
};

const char *panel_sync_name(enum panel_sync sync)
{
	static const char *const names[] = {
		[SYNC_NONE] = "none", [SYNC_FR] = "fr", [SYNC_FLIP] = "flip"
	};

	return names[sync];
}

static size_t picture_bytes(const struct panel *panel)
{
	return sizeof(uint16_t) * panel->info.width * panel->info.height;
}

/* Waits for orders, or until the driver has work of its own. */
static unsigned take_orders(struct panel *panel, struct chip_setup *setup)
{
	const int64_t deadline = driver_deadline(panel->driver);
	const struct timespec until = { .tv_sec = deadline / SECOND, .tv_nsec = deadline % SECOND };
	unsigned orders;

	pthread_mutex_lock(&panel->lock);
	while (!panel->orders && clock_now(panel->clock) < deadline) {
		if (deadline == NEVER)
			pthread_cond_wait(&panel->ordered, &panel->lock);
		else
			pthread_cond_timedwait(&panel->ordered, &panel->lock, &until);
	}
	orders = panel->orders;
	panel->orders = 0;
	if (orders & ORDER_APPLY)
		*setup = panel->setup;
	pthread_mutex_unlock(&panel->lock);
	return orders;
}

static bool worth_telling(const struct panel_status *old, const struct panel_status *new)
{
	return old->online != new->online || old->sync != new->sync ||
	       fabs(old->refresh_hz - new->refresh_hz) >= 1;
}

/* `outcome` and `scan` may be NULL. Wakes the loop only if there is something to hear. */
static void publish(struct panel *panel, const struct panel_news *outcome, const uint16_t *scan)
{
	struct panel_status status;
	struct panel_news news;

	driver_get_status(panel->driver, &status);
	pthread_mutex_lock(&panel->lock);
	news = outcome ? *outcome : panel->news;
	news.scanned = panel->news.scanned || scan;
	news.status_changed = panel->news.status_changed || worth_telling(&panel->status, &status);
	news.band = panel->news.band;
	news.band_moved = driver_take_motion(panel->driver, &news.band) || panel->news.band_moved;
	if (scan)
		memcpy(panel->scan, scan, picture_bytes(panel));
	panel->news = news;
	panel->status = status;
	pthread_mutex_unlock(&panel->lock);
	if (news.done || news.scanned || news.status_changed || news.band_moved)
		eventfd_write(panel->news_fd, 1);
}

static void *writer_main(void *argument)
{
	struct panel *panel = argument;
	struct chip_setup setup;
	unsigned orders;

	/* The default would let every sleep run 50 us over. */
	prctl(PR_SET_TIMERSLACK, 1UL);
	while (!((orders = take_orders(panel, &setup)) & ORDER_QUIT)) {
		driver_tend(panel->driver);
		if (orders == ORDER_CHECK)
			driver_check(panel->driver);
		if (orders & ORDER_APPLY)
			driver_apply(panel->driver, &setup);
		if (orders & ORDER_PRESENT) {
			struct panel_news outcome = { 0 };

			driver_present(panel->driver, panel->picture, &panel->band, &outcome);
			publish(panel, &outcome, NULL);
		}
		if (orders & ORDER_SCAN) {
			uint16_t scan[MAX_PIXELS];

			driver_scan(panel->driver, scan);
			publish(panel, NULL, scan);
		}
		if (!(orders & (ORDER_PRESENT | ORDER_SCAN)))
			publish(panel, NULL, NULL);
	}
	driver_shut_down(panel->driver);
	return NULL;
}

static void raise_priority(pthread_t writer, int priority)
{
	const struct sched_param wanted = { .sched_priority = priority };
	const int error = pthread_setschedparam(writer, SCHED_FIFO, &wanted);

	if (error)
		log_info("the writer runs without real-time priority: %s", strerror(error));
}

/* Signals are the event loop's: one that landed here would cut a transfer short. */
static int start_writer(struct panel *panel, int priority)
{
	sigset_t all, before;
	int error;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	error = pthread_create(&panel->writer, NULL, writer_main, panel);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (error)
		return error;
	pthread_setname_np(panel->writer, "oledd-writer");
	if (priority)
		raise_priority(panel->writer, priority);
	return 0;
}

static struct panel *panel_new(const struct panel_config *config, struct clock *clock)
{
	const struct geometry geometry = geometry_of(&config->setup, config->orientation);
	struct panel *panel = calloc(1, sizeof(*panel));
	pthread_condattr_t monotonic;

	if (!panel)
		return NULL;
	panel->info = (struct panel_info){ config->setup.chip, geometry.width, geometry.height,
		                           config->setup.chip->color, config->bus.simulated };
	panel->clock = clock;
	panel->setup = config->setup;
	panel->news_fd = -1;
	panel->has_fr = config->bus.fr[0];
	pthread_mutex_init(&panel->lock, NULL);
	pthread_condattr_init(&monotonic);
	pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
	pthread_cond_init(&panel->ordered, &monotonic);
	pthread_condattr_destroy(&monotonic);
	return panel;
}

static void panel_free(struct panel *panel)
{
	driver_free(panel->driver);
	bus_close(panel->bus);
	if (panel->news_fd >= 0)
		close(panel->news_fd);
	pthread_cond_destroy(&panel->ordered);
	pthread_mutex_destroy(&panel->lock);
	free(panel);
}

/* Returns 0 or an errno. */
static int panel_start(struct panel *panel, const struct panel_config *config)
{
	panel->news_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (panel->news_fd < 0)
		return errno;
	panel->driver = driver_new(config, panel->bus, panel->clock);
	if (!panel->driver)
		return ENOMEM;
	/* The first attempt is made here, so that the first client hears the truth about `online`.
	 */
	driver_tend(panel->driver);
	driver_get_status(panel->driver, &panel->status);
	return start_writer(panel, config->realtime);
}

struct panel *panel_open(const struct panel_config *config, struct clock *clock, struct why *why)
{
	struct panel *panel = panel_new(config, clock);
	struct panel_config wired = *config;
	int error;

	if (!panel) {
		why_set(why, 0, "out of memory");
		return NULL;
	}
	if (wired.bus.simulated)
		wiring_simulate(&wired);
	panel->bus = bus_open(&wired.bus, clock, why);
	error = panel->bus ? panel_start(panel, &wired) : 0;
	if (error)
		why_set(why, 0, "cannot start the writer: %s", strerror(error));
	if (panel->bus && !error)
		return panel;
	panel_free(panel);
	return NULL;
}

static void give_order(struct panel *panel, enum order order)
{
	pthread_mutex_lock(&panel->lock);
	panel->orders |= order;
	pthread_mutex_unlock(&panel->lock);
	pthread_cond_signal(&panel->ordered);
}

void panel_close(struct panel *panel)
{
	const char *fault;

	if (!panel)
		return;
	give_order(panel, ORDER_QUIT);
	pthread_join(panel->writer, NULL);
	for (size_t n = 0; panel->bus->sim && (fault = sim_fault(panel->bus->sim, n)); n++)
		log_warning("a datasheet rule was broken: %s", fault);
	panel_free(panel);
}

const struct panel_info *panel_info(const struct panel *panel)
{
	return &panel->info;
}

void panel_get_status(struct panel *panel, struct panel_status *status)
{
	pthread_mutex_lock(&panel->lock);
	*status = panel->status;
	pthread_mutex_unlock(&panel->lock);
}

int panel_fd(const struct panel *panel)
{
	return panel->news_fd;
}

void panel_take_news(struct panel *panel, struct panel_news *news)
{
	eventfd_t ignored;

	eventfd_read(panel->news_fd, &ignored);
	pthread_mutex_lock(&panel->lock);
	*news = panel->news;
	panel->news = (struct panel_news){ 0 };
	pthread_mutex_unlock(&panel->lock);
}

void panel_submit(struct panel *panel, const uint16_t *pixels, const struct panel_band *band)
{
	memcpy(panel->picture, pixels, picture_bytes(panel));
	panel->band = band ? *band : (struct panel_band){ 0 };
	give_order(panel, ORDER_PRESENT);
}

const struct chip_setup *panel_setup(const struct panel *panel)
{
	return &panel->setup;
}

void panel_apply(struct panel *panel, const struct chip_setup *setup)
{
	pthread_mutex_lock(&panel->lock);
	panel->setup = *setup;
	pthread_mutex_unlock(&panel->lock);
	give_order(panel, ORDER_APPLY);
}

void panel_check(struct panel *panel)
{
	if (panel->has_fr)
		give_order(panel, ORDER_CHECK);
}

void panel_ask_scan(struct panel *panel)
{
	give_order(panel, ORDER_SCAN);
}

void panel_copy_scan(struct panel *panel, uint16_t *pixels)
{
	pthread_mutex_lock(&panel->lock);
	memcpy(pixels, panel->scan, picture_bytes(panel));
	pthread_mutex_unlock(&panel->lock);
}
