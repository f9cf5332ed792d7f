#include "daemon/panel/driver.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/log.h"
#include "daemon/panel/plan.h"
#include "daemon/panel/play.h"
#include "daemon/util.h"

#define FIRST_RETRY (20 * MILLISECOND)
#define SLOWEST_RETRY SECOND

struct driver {
	struct bus *bus;
	struct clock *clock;
	struct chip_setup setup;
	struct geometry geometry;
	struct panel_status status;

	int64_t scrub_interval, retry_delay;
	int64_t tend_at;     /* the next scrub or, while offline, the next attempt */
	int64_t next_update; /* a refresh after the last one began */
	int64_t last_write;

	struct ram_cursor cursor;
	uint8_t held[CHIP_MAX_RAM], wanted[CHIP_MAX_RAM];
	struct script script;
};

struct driver *driver_new(const struct panel_config *config, struct bus *bus, struct clock *clock)
{
	struct driver *driver = calloc(1, sizeof(*driver));

	if (!driver)
		return NULL;
	driver->bus = bus;
	driver->clock = clock;
	driver->setup = config->setup;
	driver->geometry = geometry_of(&config->setup, config->orientation);
	driver->scrub_interval = config->scrub;
	return driver;
}

void driver_free(struct driver *driver)
{
	free(driver);
}

static void go_offline(struct driver *driver, const struct why *why)
{
	if (!driver->retry_delay)
		log_error("the panel is offline: %s", why->text);
	driver->status.online = false;
	driver->status.offline_cause = *why;
	driver->status.counters.bus_errors++;
	driver->retry_delay = CLAMP(2 * driver->retry_delay, FIRST_RETRY, SLOWEST_RETRY);
	driver->tend_at = clock_now(driver->clock) + driver->retry_delay;
}

/* Plays the script and empties it. */
static bool send(struct driver *driver)
{
	const int64_t start = clock_now(driver->clock);
	struct why why;
	const int error = play_script(&driver->script, driver->bus, driver->clock, &why);

	script_clear(&driver->script);
	driver->last_write = clock_now(driver->clock);
	driver->status.counters.bus_busy_ns += driver->last_write - start;
	if (error)
		go_offline(driver, &why);
	return !error;
}

static void plan(struct driver *driver, const uint8_t *held)
{
	plan_update(&driver->setup, &driver->bus->cost, held, driver->wanted, &driver->cursor,
	            &driver->script);
	memcpy(driver->held, driver->wanted, sizeof(driver->held));
}

/* Trusts nothing that the chip holds. RAM goes first, so that the glass never shows noise. */
static bool rewrite(struct driver *driver)
{
	chip_configure(&driver->setup, &driver->script);
	driver->cursor = (struct ram_cursor){ 0 };
	plan(driver, NULL);
	if (driver->status.online)
		chip_relight(&driver->setup, &driver->script);
	else
		chip_light(&driver->setup, &driver->script);
	driver->cursor = (struct ram_cursor){ 0 };
	if (!send(driver))
		return false;
	driver->tend_at =
		driver->scrub_interval ? driver->last_write + driver->scrub_interval : NEVER;
	return true;
}

static void start(struct driver *driver)
{
	chip_wake(&driver->setup, &driver->script);
	if (!rewrite(driver))
		return;
	if (driver->retry_delay)
		log_info("the panel is online again");
	driver->retry_delay = 0;
	driver->status.online = true;
	driver->status.offline_cause.text[0] = '\0';
}

void driver_tend(struct driver *driver)
{
	if (clock_now(driver->clock) < driver->tend_at)
		return;
	if (!driver->status.online)
		start(driver);
	else if (rewrite(driver))
		driver->status.counters.scrubs++;
}

int64_t driver_deadline(const struct driver *driver)
{
	return driver->tend_at;
}

void driver_present(struct driver *driver, const uint16_t *picture, struct panel_news *news)
{
	geometry_pack(&driver->geometry, &driver->setup, picture, driver->wanted);
	if (driver->status.online) {
		clock_sleep_until(driver->clock, driver->next_update);
		driver->next_update = clock_now(driver->clock) + chip_frame_ns(&driver->setup);
		plan(driver, driver->held);
		if (driver->script.step_count && send(driver))
			driver->status.counters.updates++;
	}
	news->done = true;
	news->presented = driver->status.online;
	news->time = clock_now(driver->clock);
	news->sync = SYNC_NONE;
}

void driver_apply(struct driver *driver, const struct chip_setup *setup)
{
	if (driver->status.online) {
		chip_change(&driver->setup, setup, &driver->script);
		driver->cursor = (struct ram_cursor){ 0 };
		send(driver);
	}
	driver->setup = *setup;
}

void driver_shut_down(struct driver *driver)
{
	chip_shut_down(&driver->setup, &driver->script);
	send(driver);
}

void driver_scan(struct driver *driver, uint16_t *picture)
{
	struct sim *sim = driver->bus->sim;
	const int64_t now = clock_now(driver->clock);

	sim_advance(sim, now);
	if (sim_last_scan(sim)->start < driver->last_write) {
		clock_sleep_until(driver->clock, sim_next_scan_end(sim, now));
		sim_advance(sim, clock_now(driver->clock));
	}
	geometry_view(&driver->geometry, &driver->setup, sim_last_scan(sim)->pixels, picture);
}

void driver_get_status(const struct driver *driver, struct panel_status *status)
{
	*status = driver->status;
	status->refresh_hz = (double)SECOND / chip_frame_ns(&driver->setup);
	status->counters.bus_bytes = driver->bus->bytes;
	status->counters.bus_transfers = driver->bus->transfers;
	if (driver->bus->sim)
		status->counters.broken_rules = sim_fault_count(driver->bus->sim);
}
