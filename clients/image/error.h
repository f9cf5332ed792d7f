#ifndef IMAGE_ERROR_H
#define IMAGE_ERROR_H

#include "clients/image/image.h"

/* Fills in `error` and returns false, so that a caller can write `return image_fail(...)`. */
bool image_fail(struct image_error *error, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

#endif
