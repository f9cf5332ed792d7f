#include "clients/mqtt/topics.h"

#include <stdio.h>
#include <string.h>

bool topic_is_name(const char *text)
{
	const size_t length = strspn(text, "abcdefghijklmnopqrstuvwxyz"
	                                   "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_");

	return length > 0 && length <= NAME_MAX_BYTES && !text[length];
}

static int own_rank(const struct display *display)
{
	return display->group_count + 1;
}

static char *compose(const struct display *display, int rank, const char *leaf,
                     char topic[TOPIC_SIZE])
{
	if (rank == 0)
		snprintf(topic, TOPIC_SIZE, "oledd/all/%s", leaf);
	else if (rank == own_rank(display))
		snprintf(topic, TOPIC_SIZE, "oledd/%s/%s", display->name, leaf);
	else
		snprintf(topic, TOPIC_SIZE, "oledd/group/%s/%s", display->groups[rank - 1], leaf);
	return topic;
}

char *topic_own(const struct display *display, const char *leaf, char topic[TOPIC_SIZE])
{
	return compose(display, own_rank(display), leaf, topic);
}

int topic_filters(const struct display *display, bool with_birth,
                  char filters[FILTERS_MAX][TOPIC_SIZE])
{
	int count = 0;

	topic_own(display, "status", filters[count++]);
	for (int rank = 0; rank <= own_rank(display); rank++) {
		compose(display, rank, "request/#", filters[count++]); /* also matches "request" */
		compose(display, rank, "text", filters[count++]);
	}
	if (with_birth)
		snprintf(filters[count++], TOPIC_SIZE, BIRTH_TOPIC);
	return count;
}

static enum topic_kind kind_of(const char *leaf, bool is_own)
{
	if (strcmp(leaf, "request") == 0 || strncmp(leaf, "request/", strlen("request/")) == 0)
		return TOPIC_REQUEST;
	if (strcmp(leaf, "text") == 0)
		return TOPIC_TEXT;
	return is_own && strcmp(leaf, "status") == 0 ? TOPIC_STATUS : TOPIC_FOREIGN;
}

struct route topic_route(const struct display *display, const char *topic)
{
	for (int rank = 0; rank <= own_rank(display); rank++) {
		char stem[TOPIC_SIZE];
		const size_t length = strlen(compose(display, rank, "", stem));

		if (strncmp(topic, stem, length) == 0)
			return (struct route){ kind_of(topic + length, rank == own_rank(display)),
				               rank };
	}
	return (struct route){ strcmp(topic, BIRTH_TOPIC) == 0 ? TOPIC_BIRTH : TOPIC_FOREIGN, 0 };
}
