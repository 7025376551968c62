#include "daemon/rate_meter.h"

#define MOST_SPREAD 0.01

bool rate_meter_add(struct rate_meter *meter, const struct event *vblank)
{
    meter->samples[meter->count++] = *vblank;
    return meter->count == RATE_METER_SAMPLES;
}

static double rate_between(const struct event *a, const struct event *b)
{
    return b->nanoseconds > a->nanoseconds
               ? (double)(b->frame - a->frame) * 1e9 / (double)(b->nanoseconds - a->nanoseconds)
               : 0;
}

double rate_meter_hz(const struct rate_meter *meter)
{
    const struct event *samples = meter->samples;
    double mean = rate_between(&samples[0], &samples[meter->count - 1]);
    for (int i = 1; i < meter->count; i++)
        if (fabs(rate_between(&samples[i - 1], &samples[i]) - mean) > mean * MOST_SPREAD)
            return 0;
    return mean;
}
