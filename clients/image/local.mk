EXTRA_DIST += clients/image/image.h
