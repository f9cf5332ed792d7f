/* The host's name, its CPU, memory and disks. */
#include "clients/status/readings.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <sys/statvfs.h>
#include <time.h>

#include "clients/status/files.h"

double space_percent(struct space space)
{
	return space.total > 0 ? 100 * space.used / space.total : NAN;
}

static double read_uptime(const char *root)
{
	const double uptime = file_number(root, "/proc/uptime");
	struct timespec now;

	if (uptime >= 0)
		return uptime;
	clock_gettime(CLOCK_BOOTTIME, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void read_host(struct readings *readings, const char *root)
{
	char line[LINE_SIZE];

	copy_printable(readings->host, sizeof(readings->host),
	               file_line(root, "/proc/sys/kernel/hostname", line) ? line : "");
}

static void read_cpu(struct readings *readings, const char *root)
{
	uint64_t user, nice, system, idle, iowait = 0, irq = 0, softirq = 0, steal = 0;
	char line[LINE_SIZE];

	/* The guest times that follow are already part of `user` and `nice`. */
	if (!file_line(root, "/proc/stat", line) ||
	    sscanf(line,
	           "cpu %" SCNu64 "%" SCNu64 "%" SCNu64 "%" SCNu64 "%" SCNu64 "%" SCNu64 "%" SCNu64
	           "%" SCNu64,
	           &user, &nice, &system, &idle, &iowait, &irq, &softirq, &steal) < 4) {
		readings->cpu = NAN;
		return;
	}

	const uint64_t busy = user + nice + system + irq + softirq + steal;
	idle += iowait;

	/* iowait can go back. */
	const double worked = fmax((double)busy - (double)readings->busy_ticks, 0);
	const double rested = fmax((double)idle - (double)readings->idle_ticks, 0);
	if (worked + rested > 0)
		readings->cpu = 100 * worked / (worked + rested);
	readings->busy_ticks = busy;
	readings->idle_ticks = idle;
}

static struct space read_memory(const char *root)
{
	FILE *file = file_open(root, "/proc/meminfo");
	double total = NAN, available = NAN, kibibytes;
	char line[LINE_SIZE];

	while (file && fgets(line, sizeof(line), file)) {
		if (sscanf(line, "MemTotal: %lf", &kibibytes) == 1)
			total = kibibytes * 1024;
		else if (sscanf(line, "MemAvailable: %lf", &kibibytes) == 1)
			available = kibibytes * 1024;
	}
	if (file)
		fclose(file);
	return (struct space){ available > total ? 0 : total - available, total };
}

static struct space measure_disk(const char *path)
{
	struct statvfs disk;

	if (statvfs(path, &disk) < 0)
		return (struct space){ NAN, NAN };

	const double used = (double)(disk.f_blocks - disk.f_bfree) * (double)disk.f_frsize;
	return (struct space){ used, used + (double)disk.f_bavail * (double)disk.f_frsize };
}

static struct space look_up_disk(const char *root, const char *path)
{
	FILE *file = file_open(root, STAND_IN_DISKS);
	struct space found = { NAN, NAN }, space;
	char line[LINE_SIZE], name[NAME_SIZE];

	while (file && fgets(line, sizeof(line), file))
		if (sscanf(line, "%127s %lf %lf", name, &space.used, &space.total) == 3 &&
		    strcmp(name, path) == 0)
			found = space;
	if (file)
		fclose(file);
	return found;
}

static void read_disk(struct disk *disk, const char *root, const char *path)
{
	copy_printable(disk->path, sizeof(disk->path), path);
	disk->space = root ? look_up_disk(root, path) : measure_disk(path);
	disk->found = isfinite(space_percent(disk->space));
}

bool readings_update(struct readings *readings, const struct sources *sources)
{
	const char *root = sources->root;
	const double uptime = read_uptime(root), elapsed = uptime - readings->uptime;

	if (elapsed == 0 && uptime > 0)
		return false;
	read_host(readings, root);
	read_cpu(readings, root);
	readings->load = file_number(root, "/proc/loadavg");
	readings->memory = read_memory(root);
	readings->celsius = read_temperature(sources);
	for (int i = 0; i < sources->disk_count; i++)
		read_disk(&readings->disks[i], root, sources->disks[i]);
	read_network(readings, sources, elapsed);
	readings->uptime = uptime;
	return true;
}
