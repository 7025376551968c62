#pragma once
/* What else has to turn with the picture: the text console, the touch screen, and other programs. */

#include "daemon/daemon.h"

struct json_object;

void followers_update(struct daemon *daemon);
/* Adds a sentence to `notes` for each thing that has not turned. False if the picture itself has not. */
bool followers_report(struct daemon *daemon, struct json_object *notes);
