/* Tells texts apart, where a rare mistake is harmless. */
#ifndef SCENE_DIGEST_H
#define SCENE_DIGEST_H

#include <stdint.h>

#define DIGEST_START UINT64_C(0xcbf29ce484222325)

/* FNV-1a, with the terminator. */
static inline uint64_t digest_text(uint64_t digest, const char *text)
{
	do
		digest = (digest ^ (unsigned char)*text) * UINT64_C(0x100000001b3);
	while (*text++);
	return digest;
}

#endif
