#include "daemon/power/plan.h"

#include "common/text.h"

#include <string.h>

struct plan plan_of(const struct config *config)
{
    struct plan plan = {.board = config->board,
                        .wiring = config->wiring,
                        .type = config->panel.type,
                        .power = config->panel.power};
    TEXT_COPY(plan.connector, config->connector);
    return plan;
}

bool plan_same_hardware(const struct plan *a, const struct plan *b)
{
    return a->board == b->board && a->type == b->type && strcmp(a->connector, b->connector) == 0 &&
           wiring_equal(&a->wiring, &b->wiring);
}
