/* Inside this folder: the options, which are flags and config keys alike. */
#ifndef CONFIG_OPTIONS_H
#define CONFIG_OPTIONS_H

#include "daemon/config/config.h"

/* The daemon's own options come first, then one for each of the chips' settings. */
enum option_id {
	OPTION_CONFIG,
	OPTION_PANEL,
	OPTION_SIZE,
	OPTION_ROTATE,
	OPTION_MIRROR,
	OPTION_BUS,
	OPTION_HZ,
	OPTION_I2C_MAX_MESSAGE,
	OPTION_DC,
	OPTION_DATA,
	OPTION_CS,
	OPTION_WR,
	OPTION_RD,
	OPTION_RESET,
	OPTION_VDD,
	OPTION_VCC,
	OPTION_FR,
	OPTION_REFRESH,
	OPTION_FLIP,
	OPTION_REALTIME,
	OPTION_SCRUB,
	OPTION_LISTEN,
	OPTION_LOG_LEVEL,
	OPTION_SELF_TEST,
	OPTION_PROBE,
	OPTION_LIST_PANELS,
	OPTION_HELP,
	OPTION_VERSION,
	OPTION_FIRST_SETTING,
	OPTION_COUNT = OPTION_FIRST_SETTING + SETTING_COUNT
};

/* Where a value came from. */
struct origin {
	bool given;
	const char *file; /* NULL for a flag */
	int line;
};

/* The values so far. Those that depend on the chip wait here until the last word on it is in. */
struct draft {
	struct config *config;
	const char *file; /* from --config; it lies in the flags */
	char panel[64];
	int width, height;
	bool has_i2c_address; /* in the value of --bus */
	struct setting_value settings[SETTING_COUNT];
	struct origin origins[OPTION_COUNT];
};

struct option {
	const char *name;     /* '_' and '-' are the same in it */
	const char *argument; /* as --help shows it; NULL if there is none */
	const char *help;

	/* What it does: one of these four. */
	int (*parse)(struct draft *draft, const char *text, struct why *why);
	size_t line; /* the offset in struct config of a GPIO line's name */
	const struct setting *setting;
	enum config_action action;

	bool flag_only;
	const char *implied; /* its value if the flag is given none */
};

struct option option_get(int id);

/* Returns its id, or -1. */
int option_find(const char *name, size_t length);

/* This and all below return 0, or -EINVAL with place and cause in `why`. */
int option_set(struct draft *draft, int id, const char *text, struct origin origin,
               struct why *why);

/* Blames the place where the option was last set. `cause` must not lie in `why`. */
int option_fail(const struct draft *draft, int id, const char *cause, struct why *why);

/* If the panel is a module, fills in the bus, address and lines that were not given. */
int panels_apply_wiring(const struct draft *draft, struct why *why);

int flags_parse(struct draft *draft, const char *const *flags, struct why *why);
int file_parse(struct draft *draft, const struct config_text *text, struct why *why);

#endif
