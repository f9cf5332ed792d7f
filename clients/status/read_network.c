/* Which interface matters, and its traffic. */
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <net/route.h>
#include <string.h>

#include "clients/status/files.h"
#include "clients/status/readings.h"

struct route {
	char interface[IF_NAMESIZE];
	unsigned mask, metric, flags;
};

static bool parse_route4(const char *line, struct route *route)
{
	return sscanf(line, "%15s %*s %*s %x %*s %*s %u %x", route->interface, &route->flags,
	              &route->metric, &route->mask) == 4;
}

static bool parse_route6(const char *line, struct route *route)
{
	return sscanf(line, "%*s %x %*s %*s %*s %x %*s %*s %x %15s", &route->mask, &route->metric,
	              &route->flags, route->interface) == 4;
}

static bool find_default_route(const char *root, const char *path,
                               bool (*parse)(const char *, struct route *),
                               char interface[IF_NAMESIZE])
{
	FILE *file = file_open(root, path);
	struct route best = { .metric = UINT_MAX }, route;
	char line[LINE_SIZE];

	if (!file)
		return false;
	while (fgets(line, sizeof(line), file))
		if (parse(line, &route) && route.mask == 0 && route.metric < best.metric &&
		    (route.flags & (RTF_UP | RTF_REJECT)) == RTF_UP)
			best = route;
	fclose(file);
	copy_printable(interface, IF_NAMESIZE, best.interface);
	return *interface;
}

static bool read_counters(const char *root, const char *interface, uint64_t *received,
                          uint64_t *sent)
{
	FILE *file = file_open(root, "/proc/net/dev");
	char line[LINE_SIZE], name[IF_NAMESIZE];
	bool found = false;

	if (!file)
		return false;
	while (!found && fgets(line, sizeof(line), file))
		found = sscanf(line, " %15[^:]:%" SCNu64 " %*s %*s %*s %*s %*s %*s %*s %" SCNu64,
		               name, received, sent) == 3 &&
		        strcmp(name, interface) == 0;
	fclose(file);
	return found;
}

/* A counter that went back was reset, or has 32 bits. */
static double rate(uint64_t before, uint64_t now, double elapsed)
{
	return now >= before && elapsed > 0 ? (double)(now - before) / elapsed : 0;
}

static void read_rates(struct readings *readings, const char *root, double elapsed)
{
	uint64_t received, sent;

	if (!read_counters(root, readings->interface, &received, &sent)) {
		readings->down = readings->up = NAN;
		return;
	}
	readings->down = rate(readings->received, received, elapsed);
	readings->up = rate(readings->sent, sent, elapsed);
	readings->received = received;
	readings->sent = sent;
}

void read_network(struct readings *readings, const struct sources *sources, double elapsed)
{
	const char *root = sources->root;
	char *interface = readings->interface, before[IF_NAMESIZE];

	memcpy(before, interface, IF_NAMESIZE);
	copy_printable(interface, IF_NAMESIZE, sources->interface ? sources->interface : "");
	if (!*interface && !find_default_route(root, "/proc/net/route", parse_route4, interface))
		find_default_route(root, "/proc/net/ipv6_route", parse_route6, interface);
	read_addresses(readings, sources);
	if (!*interface && readings->address_count > 0)
		memcpy(interface, readings->addresses[0].interface, IF_NAMESIZE);

	/* The counters of another interface, or from before a gap, give no rate. */
	const bool starts_anew =
		readings->uptime > 0 && (strcmp(before, interface) != 0 || isnan(readings->down));
	read_rates(readings, root, starts_anew ? 0 : elapsed);
}
