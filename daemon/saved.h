#pragma once
/* What the user has set by command, and the lamp's wear: all that survives a power cut. */

#include "common/settings.h"
#include "daemon/picture/orientation.h"

struct saved {
    int brightness; /* 1 to 100; kept while the lamp is off */
    bool lamp_on;
    bool follow_light; /* if there is a sensor */
    struct orientation orientation;
    bool saver_enabled;
    usec_t saver_after[SAVER_STAGE_COUNT]; /* SAVER_UNSET leaves it to the settings */

    /* These belong to one kind of panel, and start afresh with another. */
    char panel[64];
    double contrast; /* 0 for the profile's typical value */
    usec_t lamp_time;
    int64_t lamp_strikes;
};

void saved_defaults(struct saved *saved, const char *panel);
/* Over the defaults; leaves them whole on failure. */
bool saved_parse(const char *text, struct saved *saved, struct error *error);
/* One line of JSON, to be freed. */
char *saved_format(const struct saved *saved);
