#pragma once
/* overlays/paneld.dts, filled in for one panel and its wiring. */

#include "common/config.h"

/* The device tree's names for the numbers of mode_number_names, in that order. */
extern const char *const overlay_number_names[];

/* The overlay as it is to be installed, to be freed. The same settings give the same bytes. */
char *overlay_make(const struct config *config, size_t *size, struct error *error);
