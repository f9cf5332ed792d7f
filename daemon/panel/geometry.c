#include "daemon/panel/geometry.h"

#include <string.h>

struct geometry geometry_of(const struct chip_setup *setup)
{
	return (struct geometry){ setup->width, setup->height, 0, 1, setup->width };
}

void geometry_pack(const struct geometry *geometry, const struct chip_setup *setup,
                   const uint16_t *picture, uint8_t *ram)
{
	const struct ram_shape shape = chip_ram_shape(setup);
	const int width = setup->width, step = geometry->x_step;

	for (int y = 0; y < setup->height; y++) {
		const uint16_t *row = picture + geometry->origin + y * geometry->y_step;
		uint8_t *page = ram + y / 8 * shape.columns + setup->value[SETTING_COLUMN_OFFSET];
		const uint8_t bit = 1 << y % 8;

		if (y % 8 == 0)
			memset(page, 0, width);
		for (int x = 0; x < width; x++)
			page[x] |= row[x * step] ? bit : 0;
	}
}

void geometry_view(const struct geometry *geometry, const struct chip_setup *setup,
                   const uint16_t *glass, uint16_t *picture)
{
	for (int y = 0; y < setup->height; y++)
		for (int x = 0; x < setup->width; x++)
			picture[geometry->origin + x * geometry->x_step + y * geometry->y_step] =
				*glass++;
}
