/* oledctl: the panel from the command line. */
#include "clients/oledctl/oledctl.h"

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <string.h>

#include "proto/utf8.h"

const struct command *const commands[] = {
	&text_command,         &draw_command,
	&scroll_command,       &remove_command,
	&status_command,       &screenshot_command,
	&watch_command,        &set_command,
	&test_pattern_command, NULL,
};

const struct flag common_flags[] = {
	{ "connect", FLAG_STRING, "ADDRESS",
	  "unix:PATH, tcp: or tls:HOST:PORT (default: $OLEDD_ADDRESS)" },
	{ "token-file", FLAG_STRING, "FILE",
	  "holds the token (default: $OLEDD_TOKEN, $OLEDD_TOKEN_FILE)" },
	{ "ca-file", FLAG_STRING, "FILE",
	  "the certificates that tls: trusts (default: $OLEDD_CA_FILE)" },
	{ "timeout", FLAG_SECONDS, "TIME", "how long to wait for the daemon (default: 5s)" },
	{ "json", FLAG_SWITCH, NULL, "print the daemon's reply, or the error, as JSON" },
	{ "help", FLAG_SWITCH, NULL, "show help" },
	{ "version", FLAG_SWITCH, NULL, "show the version" },
	{ 0 },
};

static bool is_set(const struct call *call, const char *name)
{
	return json_is_true(json_object_get(call->common, name));
}

static const char *text_of(const struct call *call, const char *name)
{
	return json_string_value(json_object_get(call->common, name));
}

static void print_error(const struct call *call, const char *code, const char *message)
{
	fprintf(stderr, "oledctl: %s\n", message);
	if (!is_set(call, "json"))
		return;

	json_t *reply =
		json_pack("{sb s{ss ss}}", "ok", false, "error", "code", code, "message", message);
	json_dumpf(reply, stdout, JSON_COMPACT | JSON_ENSURE_ASCII);
	putchar('\n');
	json_decref(reply);
}

enum status call_fail(const struct call *call, enum status status, const char *format, ...)
{
	char message[1024];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	utf8_make_printable(message);
	print_error(call, status == STATUS_USAGE ? "usage" : "failed", message);
	if (status == STATUS_USAGE)
		fprintf(stderr, "Try 'oledctl %s%s--help'.\n",
		        call->command ? call->command->name : "", call->command ? " " : "");
	return status;
}

enum status call_check(const struct call *call, int result)
{
	if (result >= 0)
		return STATUS_OK;
	print_error(call, oledd_error_code(call->oledd), oledd_error_message(call->oledd));
	switch (result) {
	case OLEDD_ERROR_ARGUMENT:
		return STATUS_USAGE;
	case OLEDD_ERROR_REFUSED:
		return STATUS_REFUSED;
	case OLEDD_ERROR_UNREACHABLE:
	case OLEDD_ERROR_CLOSED:
	case OLEDD_ERROR_TIMEOUT:
	case OLEDD_ERROR_PROTOCOL:
		return STATUS_NO_DAEMON;
	default:
		return STATUS_FAILED;
	}
}

enum status call_connect(const struct call *call)
{
	const json_t *timeout = json_object_get(call->common, "timeout");
	int result = oledd_set_token_file(call->oledd, text_of(call, "token-file"));

	if (timeout) {
		double ms = json_number_value(timeout) * 1000;
		oledd_set_timeout(call->oledd, ms > 0 && ms < INT_MAX ? (int)ms : -1);
	}
	if (result == 0)
		result = oledd_set_ca_file(call->oledd, text_of(call, "ca-file"));
	if (result == 0)
		result = oledd_connect(call->oledd, text_of(call, "connect"));
	return call_check(call, result);
}

static enum status run_command(struct call *call)
{
	const struct command *command = call->command;

	if (!command)
		return call_fail(call, STATUS_USAGE, "name a command");
	if (call->operand_count < command->min_operands)
		return call_fail(call, STATUS_USAGE, "%s needs %s", command->name,
		                 command->operands);
	if (call->operand_count > command->max_operands)
		return call_fail(call, STATUS_USAGE, "%s: did not expect \"%s\"", command->name,
		                 call->operands[command->max_operands]);

	call->prints_json = is_set(call, "json");
	enum status status = command->run(call);
	if (status != STATUS_OK || !call->prints_json)
		return status;

	const char *reply = oledd_reply(call->oledd);
	if (!reply)
		return call_fail(call, STATUS_FAILED, "out of memory");
	puts(reply);
	return STATUS_OK;
}

static enum status run(struct call *call, int argc, char **argv)
{
	if (!call->common || !call->options || !call->oledd)
		return call_fail(call, STATUS_FAILED, "out of memory");

	enum status status = arguments_read(call, argc, argv);
	if (status != STATUS_OK)
		return status;
	if (is_set(call, "help"))
		help_print(call->command);
	else if (is_set(call, "version"))
		puts("oledctl " PACKAGE_VERSION);
	else
		status = run_command(call);

	if (status == STATUS_OK && (fflush(stdout) != 0 || ferror(stdout)))
		return call_fail(call, STATUS_FAILED, "standard output: %s", strerror(errno));
	return status;
}

int main(int argc, char **argv)
{
	struct call call = { .common = json_object(),
		             .options = json_object(),
		             .oledd = oledd_new() };
	enum status status = run(&call, argc, argv);

	oledd_free(call.oledd);
	json_decref(call.options);
	json_decref(call.common);
	return status;
}
