#include "daemon/service/service.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "daemon/log.h"
#include "daemon/service/apply.h"
#include "daemon/util.h"

static const int stop_signals[] = { SIGTERM, SIGINT };

struct parts {
	struct event_base *base;
	struct event *stops[ARRAY_SIZE(stop_signals)];
	struct fonts *fonts;
	struct panel *panel;
	struct server *server;
};

static void leave_loop(evutil_socket_t number, short what, void *base)
{
	(void)number;
	(void)what;
	event_base_loopbreak(base);
}

/* From here on, a signal waits until the loop runs. */
static int open_loop(struct parts *parts, struct why *why)
{
	struct event_config *options = event_config_new();

	if (options) {
		event_config_set_flag(options, EVENT_BASE_FLAG_PRECISE_TIMER);
		parts->base = event_base_new_with_config(options);
		event_config_free(options);
	}
	if (!parts->base)
		return why_set(why, -ENOMEM, "cannot make the event loop: %s", strerror(errno));

	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++) {
		parts->stops[i] =
			evsignal_new(parts->base, stop_signals[i], leave_loop, parts->base);
		if (!parts->stops[i] || evsignal_add(parts->stops[i], NULL) < 0)
			return why_set(why, -ENOMEM, "cannot catch signals: %s", strerror(errno));
	}
	return 0;
}

static int make_socket_folder(struct address address, struct why *why)
{
	const char *folder = dirname(address.path);

	if ((mkdir(folder, 0755) == 0 || errno == EEXIST) &&
	    faccessat(AT_FDCWD, folder, W_OK, AT_EACCESS) == 0)
		return 0;
	return why_set(why, -errno,
	               "cannot make a socket in %s: %s; give this user that folder, or choose "
	               "another place with --listen unix:PATH",
	               folder, strerror(errno));
}

static int start(struct parts *parts, const struct config *config, struct why *why)
{
	struct clock *clock = clock_monotonic();

	if (config->listen_is_default && make_socket_folder(config->listen[0], why) < 0)
		return -1;
	if (open_loop(parts, why) < 0)
		return -1;
	parts->fonts = fonts_new(why);
	if (!parts->fonts)
		return -1;
	parts->panel = panel_open(&config->panel, clock, why);
	if (!parts->panel)
		return -1;
	parts->server = server_new(parts->base, clock, parts->panel, parts->fonts, why);
	if (!parts->server)
		return -1;
	if (apply_settings(parts->server, parts->panel, config, why) < 0)
		return -1;
	for (size_t i = 0; i < config->listen_count; i++)
		if (server_listen(parts->server, &config->listen[i], why) < 0)
			return -1;
	if (server_set_state_file(parts->server, config->state_file, why) < 0)
		return -1;
	panel_start(parts->panel);
	return 0;
}

/* The signals go last, so that a second one cannot cut the power-off sequence short. */
static void stop(struct parts *parts)
{
	server_free(parts->server);
	panel_close(parts->panel);
	fonts_free(parts->fonts);
	for (size_t i = 0; i < ARRAY_SIZE(stop_signals); i++)
		if (parts->stops[i])
			event_free(parts->stops[i]);
	if (parts->base)
		event_base_free(parts->base);
}

bool service_run(const struct config *config, const char *const *flags)
{
	struct parts parts = { 0 };
	struct why why;
	int result = start(&parts, config, &why);

	(void)flags;
	if (result == 0) {
		sd_notify(0, "READY=1");
		if (event_base_dispatch(parts.base) < 0)
			result = why_set(&why, -1, "the event loop failed: %s", strerror(errno));
		sd_notify(0, "STOPPING=1");
	}
	if (result < 0)
		log_error("%s", why.text);
	stop(&parts);
	return result == 0;
}
