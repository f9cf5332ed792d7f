/* What every target has. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define REQUIRE(condition)                                                                      \
	((condition) ? (void)0                                                                  \
	             : (fprintf(stderr, "%s:%d: not so: %s\n", __FILE__, __LINE__, #condition), \
	                abort()))

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

#endif
