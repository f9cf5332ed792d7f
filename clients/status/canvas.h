/* Collects draw items. A screen is laid out by cutting boxes off the panel's. */
#ifndef STATUS_CANVAS_H
#define STATUS_CANVAS_H

#include <stdbool.h>

#include <jansson.h>

/* A monochrome panel lights them all. */
#define WHITE "#ffffff"
#define GREY "#a8b0c0"
#define FAINT "#384050"
#define BLUE "#38b8ff"
#define GREEN "#48e078"
#define VIOLET "#b888ff"
#define AMBER "#ffb828"
#define CORAL "#ff8050"
#define RED "#ff4040"

struct box {
	int x, y, width, height;
};

/* Each returns that many pixels of `box`, which loses them and the gap. */
struct box cut_top(struct box *box, int height, int gap);
struct box cut_bottom(struct box *box, int height, int gap);
struct box cut_left(struct box *box, int width, int gap);
struct box cut_right(struct box *box, int width, int gap);

/* The middle rows of a box. */
struct box middle(struct box box, int height);

enum shape {
	SHAPE_STRIP, /* 96x16 */
	SHAPE_BAND,  /* 128x32 */
	SHAPE_SMALL, /* 64x48 */
	SHAPE_FULL,  /* 128x64, 96x64 */
	SHAPE_TALL,  /* 64x128 */
};

enum shape shape_of(struct box panel);

struct canvas {
	json_t *items; /* an item is left out if its box is empty, or memory is short */
	struct box panel;
	enum shape shape;
};

enum align { LEFT, CENTER, RIGHT };

/* Text is one line of the built-in fonts, and its size is a height in pixels. */
int text_width(int length, int size);

/* The largest size at which so many characters fit. If none does, one at which they may scroll. */
int text_size(int length, struct box box);

/* In the middle rows of its box. It scrolls if it does not fit. */
void put_text(struct canvas *canvas, struct box box, const char *text, int size, enum align align,
              const char *color);

/* The same, at the size that fits. */
void put_fitted(struct canvas *canvas, struct box box, const char *text, enum align align,
                const char *color);

void put_clock(struct canvas *canvas, struct box box, int size, enum align align);
void put_icon(struct canvas *canvas, struct box box, const char *name, const char *color);
void put_rect(struct canvas *canvas, struct box box, bool fill, const char *color);
void put_bar(struct canvas *canvas, struct box box, double percent, const char *color);
void put_gauge(struct canvas *canvas, struct box box, double percent, const char *color);

struct series {
	const char *name, *style;
	double value;     /* the daemon adds it to the history */
	double low, high; /* NAN follows the history */
};

void put_chart(struct canvas *canvas, struct box box, struct series series, const char *color);

#endif
