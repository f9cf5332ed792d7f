#include "clients/status/settings.h"

#include <string.h>
#include <sys/stat.h>

#define DEFAULT_SCREENS "host overview cpu network system"
#define SEPARATORS " \t,"

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

static struct settings chosen = {
	.dwell = 5,
	.interval = 2,
	.rules = { .limits = { [SUBJECT_CPU] = 95,
	                       [SUBJECT_MEMORY] = 90,
	                       [SUBJECT_DISK] = 90,
	                       [SUBJECT_TEMPERATURE] = 80,
	                       [SUBJECT_UNITS] = 1 },
	           .hysteresis = 5,
	           .cpu_time = 5 * MINUTE,
	           .time = 10,
	           .repeat = HOUR },
};

static const struct screen *find_screen(const char *name, size_t length)
{
	for (const struct screen *screen = screens; screen < screens + SCREEN_COUNT; screen++)
		if (strncmp(screen->name, name, length) == 0 && !screen->name[length])
			return screen;
	return NULL;
}

static const char *parse_screens(const char *text, void *value)
{
	struct playlist *playlist = value;

	playlist->count = 0;
	while (*(text += strspn(text, SEPARATORS))) {
		const size_t length = strcspn(text, SEPARATORS);
		const struct screen *screen = find_screen(text, length);

		if (!screen)
			return "a list of host, overview, cpu, memory, disk, temperature, network "
			       "and system";
		for (int i = 0; i < playlist->count; i++)
			if (playlist->screens[i] == screen)
				return "a list that has each screen once";
		playlist->screens[playlist->count++] = screen;
		text += length;
	}
	return NULL;
}

static const char *parse_disk(const char *text, void *value)
{
	struct sources *sources = value;

	if (*text != '/')
		return "a path that starts with /";
	if (sources->disk_count == MAX_DISKS)
		return "one of the first 4 disks, and there is room for no more";
	sources->disks[sources->disk_count++] = text;
	return NULL;
}

static const char *parse_root(const char *text, void *value)
{
	struct stat status;

	*(const char **)value = text;
	return stat(text, &status) == 0 && S_ISDIR(status.st_mode) ? NULL : "a folder";
}

static const struct program_option options[] = {
	{ "screens", OPTION_CUSTOM, &chosen.playlist, "LIST", "which screens, in their order",
	  .parse = parse_screens },
	{ "dwell", OPTION_SECONDS, &chosen.dwell, "TIME", "how long each is shown (5s)", .min = 0.1,
	  .max = DAY },
	{ "interval", OPTION_SECONDS, &chosen.interval, "TIME", "between readings (2s)",
	  .min = 0.01, .max = HOUR },
	{ "background", OPTION_SWITCH, &chosen.background,
	  .help = "show them only while no other program has a screen" },
	{ "disk", OPTION_CUSTOM, &chosen.sources, "PATH", "a file system to watch; up to 4 (/)",
	  .parse = parse_disk },
	{ "interface", OPTION_TEXT, &chosen.sources.interface, "NAME",
	  .help = "for addresses and rates (that of the default route)" },
	{ "sensor", OPTION_TEXT, &chosen.sources.sensor, "NAME",
	  .help = "a thermal zone's type or a hwmon's name (the CPU's)" },
	{ "alert-cpu", OPTION_NUMBER, &chosen.rules.limits[SUBJECT_CPU], "PERCENT",
	  "alert at this reading; 0 is never (95)", .max = 100 },
	{ "alert-memory", OPTION_NUMBER, &chosen.rules.limits[SUBJECT_MEMORY], "PERCENT",
	  "the same (90)", .max = 100 },
	{ "alert-disk", OPTION_NUMBER, &chosen.rules.limits[SUBJECT_DISK], "PERCENT",
	  "the same (90)", .max = 100 },
	{ "alert-temperature", OPTION_NUMBER, &chosen.rules.limits[SUBJECT_TEMPERATURE], "C",
	  "the same, in degrees Celsius (80)", .max = 200 },
	{ "alert-units", OPTION_NUMBER, &chosen.rules.limits[SUBJECT_UNITS], "COUNT",
	  "the same, in failed units (1)", .max = 1000 },
	{ "alert-cpu-time", OPTION_SECONDS, &chosen.rules.cpu_time, "TIME",
	  "how long the CPU must stay that busy (5m)", .max = DAY },
	{ "hysteresis", OPTION_NUMBER, &chosen.rules.hysteresis, "POINTS",
	  "an alert ends this far below its limit (5)", .max = 50 },
	{ "alert-time", OPTION_SECONDS, &chosen.rules.time, "TIME",
	  "how long an alert interrupts; 0 is never (10s)", .max = HOUR },
	{ "alert-repeat", OPTION_SECONDS, &chosen.rules.repeat, "TIME",
	  "how often it does so again; 0 is never (1h)", .max = 366 * DAY },
	{ "root", OPTION_CUSTOM, &chosen.sources.root, "FOLDER",
	  "take sample readings from there, not this machine's", .parse = parse_root },
	{ 0 },
};

int settings_read(struct program *program, int argc, char **argv, const struct settings **settings)
{
	*program = (struct program){
		.name = "oledd-status",
		.summary =
			"Shows this machine's name, addresses, load and health on oledd's panel.",
		.epilogue =
			"Screens: " DEFAULT_SCREENS " (the default), memory disk temperature\n\n"
			"Examples:\n"
			"  systemctl enable --now oledd-status\n"
			"  oledd-status --screens host,disk --disk / --disk /srv --alert-disk 80",
		.config = SYSCONFDIR "/oledd/status.conf",
		.options = options,
	};
	parse_screens(DEFAULT_SCREENS, &chosen.playlist);

	const int status = program_start(program, argc, argv);
	if (chosen.sources.disk_count == 0)
		parse_disk("/", &chosen.sources);
	*settings = &chosen;
	return status;
}
