#include "tests/support/support.h"

#include <string.h>

uint32_t rng_next(struct rng *rng)
{
	/* A 64-bit linear congruential step; the fold hides its weak low bits. */
	rng->state = rng->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
	return (uint32_t)((rng->state ^ rng->state >> 21) >> 32);
}

int rng_between(struct rng *rng, int low, int high)
{
	return (int)(low + rng_next(rng) % ((int64_t)high - low + 1));
}

static int64_t fake_now(struct clock *clock)
{
	return CONTAINER_OF(clock, struct fake_clock, clock)->now;
}

static void fake_sleep_until(struct clock *clock, int64_t deadline)
{
	struct fake_clock *fake = CONTAINER_OF(clock, struct fake_clock, clock);

	if (deadline > fake->now)
		fake->now = deadline + rng_next(&fake->rng) % (fake->jitter + 1);
}

static int64_t punctual_now(struct clock *clock)
{
	return CONTAINER_OF(clock, struct fake_clock, punctual)->now;
}

static void punctual_sleep_until(struct clock *clock, int64_t deadline)
{
	struct fake_clock *fake = CONTAINER_OF(clock, struct fake_clock, punctual);

	fake->now = MAX(fake->now, deadline);
}

void fake_clock_init(struct fake_clock *fake)
{
	*fake = (struct fake_clock){ .clock = { fake_now, fake_sleep_until },
		                     .punctual = { punctual_now, punctual_sleep_until },
		                     .now = SECOND };
}

void assert_contains_at(const char *text, const char *part, const char *file, int line)
{
	if (text && strstr(text, part))
		return;
	print_error("\"%s\" does not contain \"%s\"\n", text ? text : "(null)", part);
	_fail(file, line);
}
