/*
 * An animation at the panel's own pace: lights it from left to right, a column a frame.
 *
 *	cc sweep.c -o sweep $(pkg-config --cflags --libs oledd) && ./sweep
 */
#include <oledd.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

static int sweep(struct oledd *oledd)
{
	int width = oledd_panel_width(oledd), height = oledd_panel_height(oledd);
	int result = 0, presented = 0;
	uint8_t *grey = calloc(width, height);

	if (!grey)
		abort();
	for (int x = 0; x < width && result >= 0; x++) {
		for (int y = 0; y < height; y++)
			grey[y * width + x] = 255;
		result = oledd_frame(oledd, NULL, 0, 0, width, height, OLEDD_FORMAT_GREY8, grey,
		                     (size_t)width * height, OLEDD_FRAME_WAIT);
		if (result == OLEDD_PRESENTED)
			presented++;
		else
			poll(NULL, 0, 20); /* a hidden frame is dropped at once, so do not race */
	}
	printf("%d of %d frames presented\n", presented, width);
	free(grey);
	return result;
}

int main(void)
{
	struct oledd *oledd = oledd_new();

	if (!oledd)
		return 1;

	bool failed = oledd_connect(oledd, NULL) < 0 || sweep(oledd) < 0;

	if (failed)
		fprintf(stderr, "sweep: %s\n", oledd_error_message(oledd));
	oledd_free(oledd);
	return failed;
}
