#pragma once
/* Times a few vblanks, because a board may silently make another clock than the one predicted. */

#include "daemon/backend.h"

enum { RATE_METER_SAMPLES = 5 };

struct rate_meter {
    struct event samples[RATE_METER_SAMPLES];
    int count;
};

/* True once there are enough. */
bool rate_meter_add(struct rate_meter *meter, const struct event *vblank);
/* The frame rate, or 0 if the samples disagree too much to be trusted. */
double rate_meter_hz(const struct rate_meter *meter);
