#pragma once
/* The `select` of every kernel. The file that includes this first defines TARGET, which enables its
 * instructions, `bits`, its widest word, and `choose`, which picks between two such words bit by bit. */

#include "daemon/picture/stn_kernel.h"

#include <string.h>

TARGET static inline bits load_bits(const uint8_t *bytes)
{
    bits word;
    memcpy(&word, bytes, sizeof(word));
    return word;
}

TARGET static inline bits choose_of_four(bits low, bits high, const struct stn_masks *masks, int first,
                                         int offset)
{
    const uint8_t(*level)[2 * STN_BLOCK] = masks->level + first;
    return choose(high, choose(low, load_bits(level[0] + offset), load_bits(level[1] + offset)),
                  choose(low, load_bits(level[2] + offset), load_bits(level[3] + offset)));
}

/* Each dot's code steers a tree of two-way choices to the mask of its level. */
TARGET static void select_dots(const uint8_t *planes, int pitch, const struct stn_masks *masks, int offset,
                               uint8_t *dots)
{
    for (int at = 0; at < pitch; at += (int)sizeof(bits)) {
        const uint8_t *code = planes + at;
        bits one = load_bits(code), two = load_bits(code + pitch), four = load_bits(code + 2 * pitch);
        bits below_eight = choose(four, choose_of_four(one, two, masks, 0, offset),
                                  choose_of_four(one, two, masks, 4, offset));
        bits from_eight = choose(four, choose_of_four(one, two, masks, 8, offset),
                                 choose_of_four(one, two, masks, 12, offset));
        bits on = choose(load_bits(code + 3 * pitch), below_eight, from_eight) ^ load_bits(code + 4 * pitch);
        memcpy(dots + at, &on, sizeof(on));
        offset += (int)sizeof(bits) % STN_RING_FRAMES;
        offset -= offset >= STN_RING_FRAMES ? STN_RING_FRAMES : 0;
    }
}
