#pragma once

#include "cli/wiring/sheet.h"

/* Adds what the builder must know beyond the list of wires, which must be complete. */
void notes_add(struct sheet *sheet);
