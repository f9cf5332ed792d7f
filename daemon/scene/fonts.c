#include "daemon/scene/fonts.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/scene/draw/strike.h"
#include "daemon/util.h"

enum { REGULAR = 1 << FONT_FIXED, BOLD = 1 << FONT_FIXED_BOLD };

/* Smaller strikes are too coarse to look good magnified. */
enum { MAGNIFY_MIN_HEIGHT = 12 };

const char *const font_names[] = { "fixed", "fixed-bold", NULL };

/*
 * The X11 misc-fixed family, smallest first. Its small sizes have no room for a bold.
 * 6x13 is left out: its 6 and 8 differ in only three pixels.
 */
static const struct strike_file {
	const char *name;
	int width, height;
	unsigned fonts;
} files[] = {
	{ "4x6", 4, 6, REGULAR | BOLD }, { "5x7", 5, 7, REGULAR | BOLD },
	{ "5x8", 5, 8, REGULAR | BOLD }, { "6x10", 6, 10, REGULAR | BOLD },
	{ "6x12", 6, 12, REGULAR },      { "7x13", 7, 13, REGULAR },
	{ "6x13B", 6, 13, BOLD },        { "7x14", 7, 14, REGULAR },
	{ "7x14B", 7, 14, BOLD },        { "9x15", 9, 15, REGULAR },
	{ "9x15B", 9, 15, BOLD },        { "9x18", 9, 18, REGULAR },
	{ "9x18B", 9, 18, BOLD },        { "10x20", 10, 20, REGULAR },
};

struct fonts {
	struct strike *strikes[ARRAY_SIZE(files)];
};

static struct strike *find_strike(const char *folder, const struct strike_file *file,
                                  struct why *why)
{
	char path[PATH_MAX];
	struct strike *strike;

	snprintf(path, sizeof(path), "%s/%s.pcf.gz", folder, file->name);
	if (access(path, R_OK) < 0) {
		why_set(why, 0, "cannot read the font %s: %s; install the package xfonts-base",
		        path, strerror(errno));
		return NULL;
	}
	strike = strike_new(path, file->height);
	if (!strike)
		why_set(why, 0, "out of memory");
	return strike;
}

struct fonts *fonts_new_in(const char *folder, struct why *why)
{
	struct fonts *fonts = calloc(1, sizeof(*fonts));

	if (!fonts) {
		why_set(why, 0, "out of memory");
		return NULL;
	}
	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		fonts->strikes[i] = find_strike(folder, &files[i], why);
		if (!fonts->strikes[i]) {
			fonts_free(fonts);
			return NULL;
		}
	}
	return fonts;
}

struct fonts *fonts_new(struct why *why)
{
	return fonts_new_in(FONTDIR, why);
}

void fonts_free(struct fonts *fonts)
{
	for (size_t i = 0; fonts && i < ARRAY_SIZE(files); i++)
		strike_free(fonts->strikes[i]);
	free(fonts);
}

const char *const *fonts_names(const struct fonts *fonts)
{
	(void)fonts;
	return font_names;
}

static struct face face_of(struct fonts *fonts, size_t i, int scale)
{
	return (struct face){ fonts->strikes[i], scale, files[i].width * scale,
		              files[i].height * scale };
}

struct face fonts_pick(struct fonts *fonts, enum font font, int size)
{
	struct face best = face_of(fonts, 0, 1);

	for (size_t i = 0; i < ARRAY_SIZE(files) && files[i].height <= size; i++) {
		const int height = files[i].height;
		const int scale = height < MAGNIFY_MIN_HEIGHT ? 1 : size / height;

		/* Of two that are equally tall, the later has the finer detail. */
		if (files[i].fonts & 1U << font && height * scale >= best.height)
			best = face_of(fonts, i, scale);
	}
	return best;
}

const uint16_t *face_glyph(const struct face *face, uint32_t code)
{
	return strike_glyph(face->strike, code);
}
