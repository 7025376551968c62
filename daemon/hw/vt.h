#pragma once
/* Borrowing the display by a VT switch. The VT to go back to is in the store. */

#include "common/error.h"
#include "daemon/hw/fdstore.h"

bool vt_borrow(struct fdstore *store, struct error *error);
/* Does nothing unless it is borrowed. */
bool vt_return(struct fdstore *store, struct error *error);
