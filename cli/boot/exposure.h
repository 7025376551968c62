#pragma once

#include "common/config.h"

enum { MOST_EXPOSURES = 4 };

/* Sentences on what the wiring leaves paneld unable to protect. Returns how many. */
int exposure_list(const struct config *config, const char *sentences[MOST_EXPOSURES]);
