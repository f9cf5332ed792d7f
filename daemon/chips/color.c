/* The encoder for colour chips. */
#include "daemon/chips/family.h"

void chip_pack_colors(const struct chip_setup *setup, const uint16_t *pixels, int step, int count,
                      uint8_t *cells)
{
	bool deep = setup->value[SETTING_COLOR_DEPTH] == 16;

	for (int i = 0; i < count; i++) {
		uint16_t pixel = pixels[(ptrdiff_t)i * step];

		if (deep) {
			*cells++ = pixel >> 8;
			*cells++ = pixel & 0xff;
		} else {
			*cells++ = (pixel >> 8 & 0xe0) | (pixel >> 6 & 0x1c) | (pixel >> 3 & 0x03);
		}
	}
}
