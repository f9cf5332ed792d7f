/* Clients, and their bytes in both directions. */
#include "clients/lcdproc/server.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "clients/lcdproc/commands.h"
#include "clients/lcdproc/util.h"

void server_init(struct server *server)
{
	*server = (struct server){ 0 };
	TAILQ_INIT(&server->clients);
	TAILQ_INIT(&server->screens);
	menu_init(server);
}

struct client *client_new(struct server *server, client_send_fn *send, void *peer)
{
	struct client *client =
		server->client_count < CLIENTS_MAX ? calloc(1, sizeof(*client)) : NULL;

	if (!client)
		return NULL;
	client->server = server;
	client->send = send;
	client->peer = peer;
	TAILQ_INSERT_TAIL(&server->clients, client, link);
	server->client_count++;
	return client;
}

void client_free(struct client *client)
{
	struct server *server = client->server;
	struct item *menu = item_find(client, "");

	client->send = NULL;
	for (struct screen *screen = TAILQ_FIRST(&server->screens), *next; screen; screen = next) {
		next = TAILQ_NEXT(screen, link);
		if (screen->client == client)
			screen_delete(screen);
	}
	if (menu)
		item_delete(server, menu);
	TAILQ_REMOVE(&server->clients, client, link);
	server->client_count--;
	free(client);
}

__attribute__((format(printf, 4, 0))) static void send_line(struct client *client,
                                                            enum line_kind kind, const char *start,
                                                            const char *format, va_list arguments)
{
	char line[LINE_SIZE + 128];
	size_t length = stpcpy(line, start) - line;

	vsnprintf(line + length, sizeof(line) - length, format, arguments);
	/* A token that is quoted back may hold a line break. */
	for (; line[length]; length++)
		if (line[length] == '\n' || line[length] == '\r')
			line[length] = ' ';
	line[length++] = '\n';
	if (client->send)
		client->send(client->peer, kind, line, length);
}

void client_reply(struct client *client, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	send_line(client, LINE_REPLY, "", format, arguments);
	va_end(arguments);
}

void client_notify(struct client *client, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	send_line(client, LINE_EVENT, "", format, arguments);
	va_end(arguments);
}

bool client_refuse(struct client *client, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	send_line(client, LINE_REPLY, "huh? ", format, arguments);
	va_end(arguments);
	return false;
}

bool client_take_id(struct client *client, char id[ID_SIZE], const char *token)
{
	if (strlen(token) >= ID_SIZE)
		return client_refuse(client, "Id too long: the limit is %d bytes", ID_SIZE - 1);
	snprintf(id, ID_SIZE, "%s", token);
	return true;
}

bool client_take_text(struct client *client, struct text *text, const char *token)
{
	return text_set(text, token) ||
	       client_refuse(client, "Text too long: the limit is %d characters", TEXT_MAX);
}

static bool run_line(struct client *client)
{
	char room[LINE_SIZE];
	struct tokens tokens;

	/* Any web page can make a browser post commands to a port on loopback. */
	if (!client->greeted && strstr(client->line, " HTTP/"))
		return client_refuse(client, "This port speaks LCDproc's protocol, not HTTP");
	if (!tokens_split(client->line, room, &tokens))
		client_refuse(client, "Could not parse command");
	else if (tokens.count > 0 && strcmp(tokens.at[0], "bye") == 0)
		return false;
	else if (tokens.count > 0)
		command_run(client, &tokens);
	return true;
}

static bool take_byte(struct client *client, char byte)
{
	const size_t length = client->line_length;

	if (byte == '\n' || byte == '\r' || byte == '\0') {
		client->line_length = 0;
		if (length == LINE_SIZE)
			return true;
		client->line[length] = '\0';
		return run_line(client);
	}
	if (length < LINE_SIZE)
		client->line[client->line_length++] = byte;
	if (length != LINE_SIZE - 1)
		return true;
	client_refuse(client, "Line too long: the limit is %d bytes", LINE_SIZE - 1);
	return client->greeted; /* or else a long URL would get HTTP past run_line() */
}

bool client_feed(struct client *client, const char *bytes, size_t length)
{
	for (size_t i = 0; i < length; i++)
		if (!take_byte(client, bytes[i]))
			return false;
	return true;
}
