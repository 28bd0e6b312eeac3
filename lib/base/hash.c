#include "base/hash.h"

#include "base/text.h"

#include <string.h>
#include <sys/auxv.h>

static uint64_t process_key[2];

/* The kernel hands every process sixteen random bytes. */
__attribute__((constructor)) static void draw_process_key(void)
{
    const void *random = (const void *)getauxval(AT_RANDOM); /* NOLINT(performance-no-int-to-ptr) */

    if (random)
        memcpy(process_key, random, sizeof process_key);
    process_key[0] ^= 0x9e3779b97f4a7c15U;
    process_key[1] ^= 0xc2b2ae3d27d4eb4fU;
}

/* Folds the two halves of a 128-bit product. */
static uint64_t mix(uint64_t one, uint64_t other)
{
#ifdef __SIZEOF_INT128__
    __extension__ const unsigned __int128 product = (unsigned __int128)one * other;

    return (uint64_t)product ^ (uint64_t)(product >> 64);
#else
    const uint64_t high = (one >> 32) * (other >> 32) + (((one >> 32) * (uint32_t)other) >> 32) +
                          (((other >> 32) * (uint32_t)one) >> 32);

    return one * other ^ high;
#endif
}

static uint64_t load(const unsigned char *bytes, size_t size)
{
    uint64_t word = 0;

    memcpy(&word, bytes, size);
    return word;
}

/* Up to sixteen bytes, as two words that may overlap. The length is hashed too, so no two texts meet. */
static uint64_t mix_tail(uint64_t state, const unsigned char *tail, size_t length)
{
    uint64_t first = 0;
    uint64_t last = 0;

    if (length >= 8) {
        first = load(tail, 8);
        last = load(tail + length - 8, 8);
    } else if (length >= 4) {
        first = load(tail, 4);
        last = load(tail + length - 4, 4);
    } else if (length) {
        first = (uint64_t)tail[0] << 16 | (uint64_t)tail[length / 2] << 8 | tail[length - 1];
    }
    return mix(first ^ process_key[0], last ^ state);
}

uint64_t hash_bytes(uint64_t chain, const void *bytes, size_t length)
{
    const unsigned char *next = bytes;
    uint64_t state = chain ^ process_key[1];
    size_t left = length;

    for (; left > 16; left -= 16, next += 16)
        state = mix(load(next, 8) ^ process_key[0], load(next + 8, 8) ^ state);
    return mix(mix_tail(state, next, left) ^ process_key[0], length ^ process_key[1]);
}

uint64_t hash_ignoring_case(uint64_t chain, const char *text, size_t length)
{
    char piece[64];

    for (size_t done = 0, count = 0; done < length; done += count) {
        for (count = 0; count < sizeof piece && done + count < length; count++)
            piece[count] = to_lower(text[done + count]);
        chain = hash_bytes(chain, piece, count);
    }
    return chain;
}
