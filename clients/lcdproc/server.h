/*
 * An LCDproc server without I/O or a clock: bytes and ticks go in, and lines come out through a
 * callback. stage.h turns its screens into requests for oledd.
 */
#ifndef LCDPROC_SERVER_H
#define LCDPROC_SERVER_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/queue.h>

#include "clients/lcdproc/geometry.h"
#include "clients/lcdproc/menu.h"
#include "clients/lcdproc/screen.h"

enum {
	TICKS_PER_SECOND = 8,
	CLIENTS_MAX = 64,
	LINE_SIZE = 8192,
	CLIENT_KEYS_MAX = 32,
	KEY_SIZE = 32,
};

/* A client that has fallen behind can better do without replies than without events. */
enum line_kind { LINE_REPLY, LINE_EVENT };

/* `line` is whole, with its newline. It must not call back into the server. */
typedef void client_send_fn(void *peer, enum line_kind kind, const char *line, size_t length);

struct reservation {
	char key[KEY_SIZE];
	bool exclusive;
};

struct client {
	TAILQ_ENTRY(client) link;
	struct server *server;
	client_send_fn *send; /* NULL once it is leaving */
	void *peer;
	bool greeted;
	char name[ID_SIZE];
	enum light backlight;
	struct reservation keys[CLIENT_KEYS_MAX];
	int key_count;
	char line[LINE_SIZE];
	size_t line_length; /* LINE_SIZE while one that is too long is skipped */
};

struct server {
	/* The caller sets these after server_init(). */
	struct geometry geometry;
	enum light backlight, heartbeat; /* unless LIGHT_OPEN, they overrule the clients */

	TAILQ_HEAD(, client) clients;
	TAILQ_HEAD(screens, screen) screens; /* by age */
	struct screen *shown;                /* NULL while the panel shows none of them */
	struct menu menu;
	int client_count, widget_count;
	uint64_t serial;
};

/* The server must not move afterwards. It holds no memory once its clients are freed. */
void server_init(struct server *server);

/* NULL beyond CLIENTS_MAX, or if memory is short. */
struct client *client_new(struct server *server, client_send_fn *send, void *peer);

/* Also removes its screens, keys and menu. */
void client_free(struct client *client);

/* Carries out the commands that these bytes complete. False if the connection is to be closed. */
bool client_feed(struct client *client, const char *bytes, size_t length);

/* For the commands. Each sends one line; client_refuse() starts it with "huh? ". */
#define PRINTF_LIKE __attribute__((format(printf, 2, 3)))
void client_reply(struct client *client, const char *format, ...) PRINTF_LIKE;
void client_notify(struct client *client, const char *format, ...) PRINTF_LIKE;
bool client_refuse(struct client *client, const char *format, ...) PRINTF_LIKE; /* false */

/* As strcpy() and text_set(), but they refuse what is too long. */
bool client_take_id(struct client *client, char id[ID_SIZE], const char *token);
bool client_take_text(struct client *client, struct text *text, const char *token);

#endif
