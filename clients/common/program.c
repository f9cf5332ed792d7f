#include "clients/common/program.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "clients/common/options.h"
#include "proto/utf8.h"

enum { LINE_SIZE = 1024 };

static const int stop_signals[] = { SIGTERM, SIGINT };

static struct {
	const char *name;
	bool verbose, to_journal;
} logger = { .name = "oledd" };

/* Children inherit $JOURNAL_STREAM, so it counts only if it names our standard error. */
static bool logs_to_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat file;
	char *rest;

	return stream && fstat(STDERR_FILENO, &file) == 0 &&
	       strtoull(stream, &rest, 10) == file.st_dev && *rest == ':' &&
	       strtoull(rest + 1, NULL, 10) == file.st_ino;
}

__attribute__((format(printf, 2, 0))) static void format_line(char line[LINE_SIZE],
                                                              const char *format, va_list arguments)
{
	vsnprintf(line, LINE_SIZE, format, arguments);
	utf8_make_printable(line);
}

void program_log(int level, const char *format, ...)
{
	char line[LINE_SIZE];
	va_list arguments;

	if (level == LOG_DEBUG && !logger.verbose)
		return;
	va_start(arguments, format);
	format_line(line, format, arguments);
	va_end(arguments);
	if (logger.to_journal)
		fprintf(stderr, "<%d>%s\n", level, line);
	else
		fprintf(stderr, "%s: %s\n", logger.name, line);
}

void program_status(const char *format, ...)
{
	char line[LINE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	format_line(line, format, arguments);
	va_end(arguments);
	sd_notifyf(0, "STATUS=%s", line);
}

static void on_signal(evutil_socket_t number, short what, void *program)
{
	(void)number, (void)what;
	program_stop(program, EXIT_SUCCESS);
}

static bool make_loop(struct program *program)
{
	program->base = event_base_new();
	if (!program->base)
		return false;
	for (size_t i = 0; i < sizeof(stop_signals) / sizeof(*stop_signals); i++) {
		program->signals[i] =
			evsignal_new(program->base, stop_signals[i], on_signal, program);
		if (!program->signals[i] || event_add(program->signals[i], NULL) < 0)
			return false;
	}
	return true;
}

int program_start(struct program *program, int argc, char **argv)
{
	logger.name = program->name;
	logger.to_journal = logs_to_journal();

	int status = options_read(program, argc, argv);

	if (status != PROGRAM_CONTINUE)
		return status;
	logger.verbose = program->verbose;
	signal(SIGPIPE, SIG_IGN);
	if (make_loop(program))
		return PROGRAM_CONTINUE;
	program_log(LOG_ERR, "cannot make an event loop: out of memory or descriptors");
	return EXIT_FAILURE;
}

int program_run(struct program *program)
{
	if (program->stopped)
		return program->status;
	sd_notify(0, "READY=1");
	if (event_base_dispatch(program->base) < 0) {
		program_log(LOG_ERR, "the event loop failed");
		program->status = EXIT_FAILURE;
	}
	sd_notify(0, "STOPPING=1");
	return program->status;
}

void program_stop(struct program *program, int status)
{
	program->stopped = true;
	program->status = status;
	event_base_loopbreak(program->base);
}

void program_finish(struct program *program)
{
	for (size_t i = 0; i < sizeof(stop_signals) / sizeof(*stop_signals); i++)
		if (program->signals[i])
			event_free(program->signals[i]);
	if (program->base)
		event_base_free(program->base);
	options_release(program);
}
