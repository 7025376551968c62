#pragma once

#include "common/error.h"
#include "common/util.h"

/* Whoever may move the pins holds this lock, a file beside the socket. Closing the result releases it.
 * -1 if it is still taken after `patience`. */
int lock_acquire(const char *socket_path, usec_t patience, struct error *error);
