#pragma once

#include "common/panel.h"

/* Reads a profile's timing, limits, power and stn groups. Its type and size must be known. */
void panel_limits_read(struct conf *conf, struct panel *panel);
