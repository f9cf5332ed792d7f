/*
 * A strike is read whole and its file closed. The files are gzipped, so fetching glyphs one by
 * one would inflate a file anew for each seek backwards; and an open face takes more memory than
 * all of its glyphs do here.
 */
#include "daemon/scene/draw/strike.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include <ft2build.h>
#include FT_FREETYPE_H

#include "daemon/log.h"
#include "daemon/util.h"

enum { MAX_GLYPHS = 8192 };

struct strike {
	int height;
	bool tried;
	size_t count;
	uint32_t *codes; /* ascending */
	uint16_t *rows;  /* `height` for each code */
	char path[];
};

struct strike *strike_new(const char *path, int height)
{
	const size_t path_bytes = strlen(path) + 1;
	struct strike *strike = calloc(1, sizeof(*strike) + path_bytes);

	if (!strike)
		return NULL;
	strike->height = height;
	memcpy(strike->path, path, path_bytes);
	return strike;
}

void strike_free(struct strike *strike)
{
	if (!strike)
		return;
	free(strike->codes);
	free(strike->rows);
	free(strike);
}

/* Puts the glyph that `face` has just loaded at its place in a cell. */
static void copy_glyph(FT_Face face, uint16_t *rows, int height)
{
	const FT_Bitmap *bitmap = &face->glyph->bitmap;
	const int top = (int)(face->size->metrics.ascender / 64) - face->glyph->bitmap_top;
	const int left = face->glyph->bitmap_left;
	const int right = MIN(left + (int)bitmap->width, STRIKE_MAX_WIDTH);

	for (int y = MAX(top, 0); y < MIN(top + (int)bitmap->rows, height); y++) {
		const uint8_t *bits = bitmap->buffer + (y - top) * bitmap->pitch;

		for (int x = MAX(left, 0); x < right; x++)
			if (bits[(x - left) / 8] & 0x80 >> (x - left) % 8)
				rows[y] |= STRIKE_LEFT_PIXEL >> x;
	}
}

static void read_glyphs(struct strike *strike, FT_Face face)
{
	const size_t capacity = CLAMP(face->num_glyphs, 1, MAX_GLYPHS);
	FT_UInt index;

	strike->codes = calloc(capacity, sizeof(*strike->codes));
	strike->rows = calloc(capacity, strike->height * sizeof(*strike->rows));
	if (!strike->codes || !strike->rows)
		return;

	for (FT_ULong code = FT_Get_First_Char(face, &index); index && strike->count < capacity;
	     code = FT_Get_Next_Char(face, code, &index)) {
		if (FT_Load_Glyph(face, index, FT_LOAD_DEFAULT) ||
		    face->glyph->bitmap.pixel_mode != FT_PIXEL_MODE_MONO)
			continue;
		copy_glyph(face, &strike->rows[strike->count * strike->height], strike->height);
		strike->codes[strike->count++] = code;
	}
}

static void load(struct strike *strike)
{
	FT_Library library;
	FT_Face face;

	strike->tried = true;
	if (!FT_Init_FreeType(&library)) {
		if (!FT_New_Face(library, strike->path, 0, &face) && !FT_Select_Size(face, 0))
			read_glyphs(strike, face);
		FT_Done_FreeType(library); /* and with it the face */
	}
	if (!strike->count)
		log_error("cannot load the font %s; its text is drawn as boxes", strike->path);
}

static int compare_codes(const void *a, const void *b)
{
	const uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;

	return (left > right) - (left < right);
}

const uint16_t *strike_glyph(struct strike *strike, uint32_t code)
{
	const uint32_t *found;

	if (!strike->tried)
		load(strike);
	if (!strike->count)
		return NULL;
	found = bsearch(&code, strike->codes, strike->count, sizeof(code), compare_codes);
	return found ? &strike->rows[(found - strike->codes) * strike->height] : NULL;
}
