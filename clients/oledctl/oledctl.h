/* What oledctl's commands share. A new command is a `struct command` and a line in main.c. */
#ifndef OLEDCTL_H
#define OLEDCTL_H

#include <jansson.h>
#include <oledd.h>

enum status {
	STATUS_OK,
	STATUS_FAILED, /* here: a file, the input, memory */
	STATUS_USAGE,
	STATUS_NO_DAEMON,
	STATUS_REFUSED,
};

enum flag_type {
	FLAG_SWITCH,
	FLAG_STRING,
	FLAG_INTEGER,
	FLAG_INTEGER_OR_WORD,
	FLAG_NUMBER,
	FLAG_SECONDS
};

/* A list of flags ends with one that has no name. A switch NAME also has a --no-NAME. */
struct flag {
	const char *name;
	enum flag_type type;
	const char *value; /* what --help calls it */
	const char *help;
};

/* One run of the program. */
struct call {
	const struct command *command;
	json_t *common;  /* the flags of common_flags[] that were given, by name */
	json_t *options; /* the same for the command's own */
	char **operands;
	int operand_count;
	struct oledd *oledd; /* connected by call_connect() */
	bool prints_json;
};

enum { FLAG_LISTS_MAX = 3 };

struct command {
	const char *name;
	const char *operands;
	int min_operands, max_operands;
	const char *summary;
	const char *details;
	const char *examples; /* one a line */
	const struct flag *flags[FLAG_LISTS_MAX];

	/* Prints nothing if `prints_json`: after a success, main() prints the last reply. */
	enum status (*run)(struct call *call);
};

extern const struct command text_command, draw_command, scroll_command, remove_command,
	status_command, screenshot_command, watch_command, set_command, test_pattern_command;

/* Every function that returns an enum status has told the user about a failure. */

/* main.c */

extern const struct command *const commands[]; /* ends with NULL */
extern const struct flag common_flags[];

enum status call_fail(const struct call *call, enum status status, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

/* Turns the result of a liboledd call into a status. */
enum status call_check(const struct call *call, int result);

enum status call_connect(const struct call *call);

/* arguments.c: fills in `call`; its command stays NULL if none is named. Reorders `argv`. */
enum status arguments_read(struct call *call, int argc, char **argv);

/* help.c: for one command, or with NULL for the program. */
void help_print(const struct command *command);

/* input.c: the operands joined by spaces, or standard input for "-". The caller frees `*text`. */
enum status input_text(const struct call *call, char **text);

#endif
