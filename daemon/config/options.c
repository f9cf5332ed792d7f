#include "daemon/config/options.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <strings.h>

#include "daemon/chips/module.h"
#include "daemon/config/value.h"
#include "daemon/log.h"

enum { NAME_SIZE = 40, MIN_HZ = 1000, MAX_HZ = 100000000, MAX_SCRUB_SECONDS = 86400 };

enum { MIN_REFRESH = 20, MAX_REFRESH = 1000, MAX_REALTIME = 99 };

static int copy_text(char *to, size_t size, const char *text, struct why *why)
{
	size_t length = strlen(text);

	if (length >= size)
		return why_set(why, -EINVAL, "the name is longer than %zu bytes", size - 1);
	memcpy(to, text, length + 1);
	return 0;
}

static int parse_config(struct draft *draft, const char *text, struct why *why)
{
	draft->file = text;
	return *text ? 0 : why_set(why, -EINVAL, "the file's name is empty");
}

static int parse_panel(struct draft *draft, const char *text, struct why *why)
{
	struct chip_setup setup;

	if (module_setup_init(&setup, text, 0, 0, why->text, sizeof(why->text)) < 0)
		return -EINVAL;
	return copy_text(draft->panel, sizeof(draft->panel), text, why);
}

/* Returns the end of one to four digits that are not all zero, or NULL. */
static const char *scan_side(const char *text, int *side)
{
	size_t digits = strspn(text, "0123456789");

	*side = digits >= 1 && digits <= 4 ? (int)strtol(text, NULL, 10) : 0;
	return *side ? text + digits : NULL;
}

static int parse_size(struct draft *draft, const char *text, struct why *why)
{
	const char *cross = scan_side(text, &draft->width);
	bool crossed = cross && (*cross == 'x' || *cross == 'X');
	const char *end = crossed ? scan_side(cross + 1, &draft->height) : NULL;

	if (!end || *end)
		return why_set(why, -EINVAL, "\"%.40s\" is not WIDTHxHEIGHT, such as 128x32", text);
	return 0;
}

static int parse_rotate(struct draft *draft, const char *text, struct why *why)
{
	static const char *const angles[] = { "0", "90", "180", "270", NULL };

	return value_word(text, angles, &draft->config->panel.orientation.quarter_turns, why);
}

static int parse_mirror(struct draft *draft, const char *text, struct why *why)
{
	static const char *const axes[] = { "none", "horizontal", "vertical", "both", NULL };
	struct orientation *orientation = &draft->config->panel.orientation;
	int bits;

	if (value_word(text, axes, &bits, why) < 0)
		return -EINVAL;
	orientation->mirror_x = bits & 1;
	orientation->mirror_y = bits & 2;
	return 0;
}

static int parse_bus(struct draft *draft, const char *text, struct why *why)
{
	draft->has_i2c_address = strchr(text, '@');
	return bus_parse(text, &draft->config->panel.bus, why);
}

static int parse_hz(struct draft *draft, const char *text, struct why *why)
{
	return value_whole(text, MIN_HZ, MAX_HZ, &draft->config->panel.bus.hz, why);
}

static int parse_i2c_max_message(struct draft *draft, const char *text, struct why *why)
{
	return value_whole(text, I2C_MESSAGE_MIN, I2C_MESSAGE_MAX,
	                   &draft->config->panel.bus.i2c_max_message, why);
}

static int parse_data(struct draft *draft, const char *text, struct why *why)
{
	return bus_parse_data(text, &draft->config->panel.bus, why);
}

static int parse_refresh(struct draft *draft, const char *text, struct why *why)
{
	int64_t *period = &draft->config->panel.refresh_period;
	double hz;

	*period = REFRESH_AUTO;
	if (strcasecmp(text, "auto") == 0)
		return 0;
	if (value_number(text, &hz, why) < 0 || hz < MIN_REFRESH || hz > MAX_REFRESH)
		return why_set(why, -EINVAL, "\"%.40s\" is not auto, or %d to %d scans a second",
		               text, MIN_REFRESH, MAX_REFRESH);
	*period = llround(SECOND / hz);
	return 0;
}

static int parse_flip(struct draft *draft, const char *text, struct why *why)
{
	return value_bool(text, &draft->config->panel.flip, why);
}

static int parse_realtime(struct draft *draft, const char *text, struct why *why)
{
	return value_whole(text, 0, MAX_REALTIME, &draft->config->panel.realtime, why);
}

static int parse_scrub(struct draft *draft, const char *text, struct why *why)
{
	double seconds;

	if (value_number(text, &seconds, why) < 0 || seconds > MAX_SCRUB_SECONDS ||
	    (seconds != 0 && seconds < 0.01))
		return why_set(why, -EINVAL, "\"%.40s\" is not 0 (never), or 0.01 to %d seconds",
		               text, MAX_SCRUB_SECONDS);
	draft->config->panel.scrub = llround(seconds * SECOND);
	return 0;
}

static int parse_listen(struct draft *draft, const char *text, struct why *why)
{
	struct config *config = draft->config;
	struct proto_error error;

	if (config->listen_count == CONFIG_MAX_LISTENERS)
		return why_set(why, -EINVAL, "more than %d addresses", CONFIG_MAX_LISTENERS);
	if (!address_parse(text, &config->listen[config->listen_count], &error))
		return why_set(why, -EINVAL, "%s", error.message);
	config->listen_count++;
	return 0;
}

static int parse_log_level(struct draft *draft, const char *text, struct why *why)
{
	static const char *const names[] = { "error", "warning", "info", "debug", NULL };
	static const int levels[] = { LOG_ERR, LOG_WARNING, LOG_INFO, LOG_DEBUG };
	int index;

	if (value_word(text, names, &index, why) < 0)
		return -EINVAL;
	draft->config->log_level = levels[index];
	return 0;
}

static int choose_task(struct draft *draft, enum config_task task, struct why *why)
{
	if (draft->config->task != TASK_SERVE && draft->config->task != task)
		return why_set(why, -EINVAL, "give --probe or --self-test, not both");
	draft->config->task = task;
	return 0;
}

static int parse_self_test(struct draft *draft, const char *text, struct why *why)
{
	(void)text;
	return choose_task(draft, TASK_SELF_TEST, why);
}

static int parse_probe(struct draft *draft, const char *text, struct why *why)
{
	(void)text;
	return choose_task(draft, TASK_PROBE, why);
}

#define LINE(member) .line = offsetof(struct config, panel.bus.member)

static const struct option options[OPTION_FIRST_SETTING] = {
	[OPTION_CONFIG] = { "config", "FILE", "read this file, not the default one", parse_config,
	                    .flag_only = true },
	[OPTION_PANEL] = { "panel", "NAME", "a chip or a module (default ssd1305)",
	                   .parse = parse_panel },
	[OPTION_SIZE] = { "size", "WxH", "the glass, in pixels (default: the panel's)",
	                  .parse = parse_size },
	[OPTION_ROTATE] = { "rotate", "DEGREES", "turn the picture clockwise: 0, 90, 180 or 270",
	                    .parse = parse_rotate },
	[OPTION_MIRROR] = { "mirror", "AXIS", "none, horizontal, vertical or both",
	                    .parse = parse_mirror },
	[OPTION_BUS] = { "bus", "BUS", "virtual, i2c:DEV[@0x3d], spi:DEV, spi3:DEV, 8080, 6800",
	                 .parse = parse_bus },
	[OPTION_HZ] = { "hz", "N", "bus clock (default: SPI as rated, I2C 400000)",
	                .parse = parse_hz },
	[OPTION_I2C_MAX_MESSAGE] = { "i2c-max-message", "N",
	                             "bytes in one I2C message (default 255)",
	                             .parse = parse_i2c_max_message },
	[OPTION_DATA] = { "data", "LINE,...", "8080, 6800: the GPIO lines to D0 to D7",
	                  .parse = parse_data },
	[OPTION_CS] = { "cs", "LINE", "8080, 6800: the GPIO line to CS#", LINE(cs) },
	[OPTION_WR] = { "wr", "LINE", "8080, 6800: the GPIO line to WR# or R/W#", LINE(wr) },
	[OPTION_RD] = { "rd", "LINE", "8080, 6800: the GPIO line to RD# or E", LINE(rd) },
	[OPTION_DC] = { "dc", "LINE", "the GPIO line to D/C#", LINE(dc) },
	[OPTION_RESET] = { "reset", "LINE", "the GPIO line to RES#", LINE(pins[PIN_RESET]) },
	[OPTION_VDD] = { "vdd", "LINE", "the GPIO line that enables the logic supply",
	                 LINE(pins[PIN_VDD]) },
	[OPTION_VCC] = { "vcc", "LINE", "the GPIO line that enables the panel supply",
	                 LINE(pins[PIN_VCC]) },
	[OPTION_FR] = { "fr", "LINE", "the GPIO line from FR", LINE(fr) },
	[OPTION_REFRESH] = { "refresh", "HZ", "scans a second, or auto (default): slowed to fit FR",
	                     .parse = parse_refresh },
	[OPTION_FLIP] = { "flip", "[yes|no]", "draw in the hidden half of RAM (default yes)",
	                  .parse = parse_flip, .implied = "yes" },
	[OPTION_REALTIME] = { "realtime", "N", "the writer's real-time priority (default 0: none)",
	                      .parse = parse_realtime },
	[OPTION_SCRUB] = { "scrub", "SECONDS", "rewrite the chip this often (default 10; 0: never)",
	                   .parse = parse_scrub },
	[OPTION_LISTEN] = { "listen", "ADDRESS", "unix:PATH or tcp:HOST:PORT; may be repeated",
	                    .parse = parse_listen },
	[OPTION_LOG_LEVEL] = { "log-level", "LEVEL", "error, warning, info (default) or debug",
	                       .parse = parse_log_level },
	[OPTION_SELF_TEST] = { "self-test", NULL, "check the wires to the controller and exit",
	                       parse_self_test, .flag_only = true },
	[OPTION_PROBE] = { "probe", NULL, "look for a panel on the I2C bus, and print a config",
	                   parse_probe, .flag_only = true },
	[OPTION_LIST_PANELS] = { "list-panels", NULL, "list the chips and modules, and exit",
	                         .flag_only = true, .action = CONFIG_LIST_PANELS },
	[OPTION_HELP] = { "help", NULL, "print this and exit", .flag_only = true,
	                  .action = CONFIG_HELP },
	[OPTION_VERSION] = { "version", NULL, "print the version and exit", .flag_only = true,
	                     .action = CONFIG_VERSION },
};

struct option option_get(int id)
{
	static const char *const arguments[] = {
		[TYPE_BOOL] = "[yes|no]", [TYPE_INT] = "N",      [TYPE_REAL] = "NUMBER",
		[TYPE_WORD] = "WORD",     [TYPE_LIST] = "N,...",
	};

	if (id < OPTION_FIRST_SETTING)
		return options[id];

	const struct setting *setting = &settings[id - OPTION_FIRST_SETTING];

	return (struct option){
		.name = setting->name,
		.argument = arguments[setting->type],
		.help = setting->help,
		.implied = setting->type == TYPE_BOOL ? "yes" : NULL,
		.setting = setting,
	};
}

/* Copies a name with '-' for each '_'. One that is cut short is too long to match anything. */
static void spell(const char *name, size_t length, char spelled[NAME_SIZE])
{
	size_t i;

	for (i = 0; i < length && i < NAME_SIZE - 1 && name[i]; i++)
		spelled[i] = name[i] == '_' ? '-' : name[i];
	spelled[i] = '\0';
}

int option_find(const char *name, size_t length)
{
	char wanted[NAME_SIZE], known[NAME_SIZE];

	spell(name, length, wanted);
	for (int id = 0; id < OPTION_COUNT; id++) {
		spell(option_get(id).name, NAME_SIZE, known);
		if (strcmp(wanted, known) == 0)
			return id;
	}
	return -1;
}

int option_fail(const struct draft *draft, int id, const char *cause, struct why *why)
{
	const struct origin *origin = &draft->origins[id];
	char name[NAME_SIZE];

	spell(option_get(id).name, NAME_SIZE, name);
	if (origin->file)
		return why_set(why, -EINVAL, "%s:%d: %s: %s", origin->file, origin->line, name,
		               cause);
	return why_set(why, -EINVAL, "--%s: %s", name, cause);
}

int option_set(struct draft *draft, int id, const char *text, struct origin origin, struct why *why)
{
	struct option option = option_get(id);
	struct why cause;
	int result = 0;

	/* The first --listen replaces the file's list. */
	if (id == OPTION_LISTEN && draft->origins[id].file != origin.file)
		draft->config->listen_count = 0;
	draft->origins[id] = origin;

	if (option.parse)
		result = option.parse(draft, text, &cause);
	else if (option.line)
		result = copy_text((char *)draft->config + option.line, LINE_NAME_SIZE,
		                   strcasecmp(text, "none") == 0 ? "" : text, &cause);
	else if (option.setting)
		result = value_setting(text, option.setting,
		                       &draft->settings[id - OPTION_FIRST_SETTING], &cause);
	else
		draft->config->action = option.action;
	return result < 0 ? option_fail(draft, id, cause.text, why) : 0;
}

static void print_option(FILE *out, struct option option)
{
	char name[NAME_SIZE], usage[2 * NAME_SIZE], words[200];

	spell(option.name, NAME_SIZE, name);
	snprintf(usage, sizeof(usage), "--%s %s", name, option.argument ? option.argument : "");
	fprintf(out, "  %-25s %s\n", usage, option.help);
	if (option.setting && option.setting->words) {
		value_list_words(option.setting->words, words, sizeof(words));
		fprintf(out, "      (%s)\n", words);
	}
}

void config_print_help(FILE *out)
{
	fputs("Usage: oledd [OPTION]...\n"
	      "Share a small OLED panel between programs.\n\n",
	      out);
	for (int id = 0; id < OPTION_COUNT; id++) {
		if (id == OPTION_FIRST_SETTING)
			fputs("\nSettings of the controller:\n", out);
		print_option(out, option_get(id));
	}
	fputs("\nA LINE is a name (GPIO24), a chip and an offset (gpiochip0:24), or none.\n"
	      "Flags are also keys of " CONFIG_DEFAULT_FILE "; flags win.\n"
	      "The default address is " ADDRESS_DEFAULT ". See oledd(8).\n",
	      out);
}
