#include "cli/request.h"

static int run(const struct arguments *arguments)
{
    return request_run_key(arguments, "rotation");
}

const struct command command_rotate = {
    .name = "rotate",
    .group = GROUP_CONTROL,
    .usage = "[0|90|180|270]",
    .summary = "Turn the picture clockwise",
    .details = "The text console and the touch screen turn with it. If a desktop or another program must\n"
               "make the turn itself, a note says how. With no word, prints the angle.",
    .examples = "panelctl rotate 180\n"
                "panelctl rotate",
    .most_words = 1,
    .run = run,
};
