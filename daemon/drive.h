#pragma once
/* The electrical side of a step: from what is wanted to the sequence, the lamp and the pins. */

#include "daemon/daemon.h"

/* Finds out where the pins stand. */
bool drive_start(struct daemon *daemon, struct error *error);
/* Moves every rung that is due, and sits out t2 and t3. Returns the next deadline. */
usec_t drive_advance(struct daemon *daemon);
/* Whether the sequence is being asked for power. */
bool drive_wants_power(const struct daemon *daemon);
