/* The temperature, from a thermal zone or a hwmon device. */
#include <glob.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#include "clients/status/files.h"
#include "clients/status/readings.h"

/* Drivers report a sensor that is absent or asleep with values beyond these. */
enum { COLDEST = -60, HOTTEST = 200 };

enum fitness { UNFIT, ANY_SENSOR, WANTED };

static const struct class
{
	const char *folders, *name, *millidegrees;
} classes[] = {
	{ "/sys/class/thermal/thermal_zone*", "/type", "/temp" },
	{ "/sys/class/hwmon/hwmon*", "/name", "/temp1_input" },
};

struct choice {
	enum fitness fitness;
	double celsius;
};

static enum fitness fitness_of(const char *name, const char *wanted)
{
	static const char *const of_a_cpu[] = { "cpu", "soc", "x86_pkg", "coretemp", "k10temp" };

	if (wanted)
		return strcmp(name, wanted) == 0 ? WANTED : UNFIT;
	for (size_t i = 0; i < sizeof(of_a_cpu) / sizeof(of_a_cpu[0]); i++)
		if (strcasestr(name, of_a_cpu[i]))
			return WANTED;
	return ANY_SENSOR;
}

static void consider(struct choice *choice, const struct class *class, const char *folder,
                     const char *wanted)
{
	char name[LINE_SIZE];
	const enum fitness fitness =
		fitness_of(file_line(folder, class->name, name) ? name : "", wanted);

	/* A sensor is read only if it would be taken, as reading one can wake a disk. */
	if (fitness <= choice->fitness)
		return;

	const double celsius = file_number(folder, class->millidegrees) / 1000;
	if (celsius > COLDEST && celsius < HOTTEST)
		*choice = (struct choice){ fitness, celsius };
}

double read_temperature(const struct sources *sources)
{
	struct choice choice = { UNFIT, NAN };

	for (size_t i = 0; i < sizeof(classes) / sizeof(classes[0]); i++) {
		char pattern[PATH_MAX];
		glob_t folders;

		snprintf(pattern, sizeof(pattern), "%s%s", sources->root ? sources->root : "",
		         classes[i].folders);
		if (glob(pattern, 0, NULL, &folders) != 0)
			continue;
		for (size_t n = 0; n < folders.gl_pathc; n++)
			consider(&choice, &classes[i], folders.gl_pathv[n], sources->sensor);
		globfree(&folders);
	}
	return choice.celsius;
}
