#include "cli/boot/boot_plan.h"
#include "cli/boot/exposure.h"
#include "cli/boot/settings_plan.h"
#include "cli/command.h"
#include "common/catalogue.h"
#include "common/text.h"

#include <string.h>
#include <unistd.h>

/* False at the end of input. */
static bool ask(const char *question, char *answer, int size)
{
    fflush(stdout);
    fputs(question, stderr);
    bool answered = fgets(answer, size, stdin);
    if (!answered || !isatty(STDIN_FILENO))
        fputc('\n', stderr);
    size_t length = answered ? line_body_length(answer) : 0;
    while (length > 0 && answer[length - 1] == ' ')
        length--;
    answer[length] = '\0';
    return answered;
}

/* Leaves `choice` empty to keep the panel of the existing settings. */
static bool choose_panel(bool has_settings, char *choice, int size, struct error *error)
{
    struct catalogue catalogue;
    catalogue_open(&catalogue);
    for (int i = 0; i < catalogue.count; i++) {
        struct panel panel;
        bool loads = panel_load(catalogue.paths[i], &panel, error);
        printf("%3d  %-20s %s\n", i + 1, catalogue.names[i], loads ? panel.description : "(does not load)");
    }
    bool answered = ask(has_settings ? "Which panel (number, name or file; Enter keeps the present one)? "
                                     : "Which panel (number, name or file)? ",
                        choice, size);
    int number;
    if (text_to_int(choice, 1, catalogue.count, &number))
        text_format(choice, (size_t)size, "%s", catalogue.names[number - 1]);
    catalogue_close(&catalogue);
    return (answered && (*choice || has_settings)) ||
           FAIL(error, "no panel was chosen; name one, as in panelctl setup PANEL");
}

/* Shows the changes, asks, and makes them. `afterwards` is printed if they were made. */
static bool carry_out(const struct arguments *arguments, const struct changes *changes,
                      const char *afterwards, struct error *error)
{
    static const char *const agreements[] = {"y", "yes", NULL};
    changes_show(changes);
    if (option_value(arguments, "--dry-run")) {
        puts("\nThis was a dry run, so nothing was changed.");
        return true;
    }
    char answer[64];
    if (!option_value(arguments, "--yes")) {
        if (!ask("\nMake these changes? [y/N] ", answer, sizeof(answer)))
            return FAIL(error, "no answer came, so nothing was changed; --yes goes ahead without asking");
        if (text_find(agreements, answer) < 0)
            return FAIL(error, "nothing was changed");
    }
    if (!changes_apply(changes, error))
        return false;
    printf("\n%s\n", afterwards);
    return true;
}

static void print_summary(const struct config *config, const char *reasons)
{
    struct board_clock clock = config_clock(config, &config->mode);
    printf("%s on a %s: %dx%d at %.2f Hz, clock %.6g MHz, bus %s\n", config->panel.name,
           board_names[config->board], config->panel.width, config->panel.height,
           mode_frame_hz(&config->mode, clock.hz), clock.hz / 1e6, config->panel.bus->name);
    const char *lead = "Control pins (GPIO): ";
    for (enum control i = 0; i < CONTROL_COUNT; i++) {
        if (!wiring_has(&config->wiring, i))
            continue;
        printf("%s%s %d%s", lead, control_names[i], config->wiring.controls[i].gpio,
               config->wiring.controls[i].active_low ? " (active low)" : "");
        lead = ", ";
    }
    puts(*lead == ',' ? "" : "No control pins");
    if (*reasons)
        printf("\nIn the panel's way, and turned off until setup --undo:\n%s", reasons);
    putchar('\n');
    fflush(stdout);
    const char *exposures[MOST_EXPOSURES];
    for (int i = 0, count = exposure_list(config, exposures); i < count; i++)
        fprintf(stderr, "panelctl: warning: %s\n", exposures[i]);
}

static bool set_up(const struct arguments *arguments, const struct places *places, int board,
                   struct changes *changes, struct error *error)
{
    char choice[PATH_MAX] = "";
    const char *panel = arguments->words[0];
    bool has_settings = settings_plan_existing(places);
    if (!panel && !(has_settings && option_value(arguments, "--yes"))) {
        if (!choose_panel(has_settings, choice, sizeof(choice), error))
            return false;
        panel = *choice ? choice : NULL;
    }
    enum board detected;
    if (board == BOARD_UNKNOWN && board_detect(places->root.text, &detected, error))
        board = (int)detected;
    struct config config;
    if (!settings_plan_load(places, panel, board, &config, error))
        return false;

    /* The settings come last, since they are what lets the service drive pins. */
    struct builder reasons;
    bool planned = boot_plan_setup(places, &config, changes, builder_open(&reasons), error) &&
                   settings_plan_setup(places, panel, &config, changes, error);
    builder_close(&reasons);
    if (planned)
        print_summary(&config, reasons.text);
    free(reasons.text);
    if (planned && !changes_any_shown(changes)) {
        puts("This is set up already, so there is nothing to change.");
        return true;
    }
    return planned &&
           carry_out(arguments, changes,
                     "Done. Check the wiring against panelctl wiring, then reboot to light the panel.",
                     error);
}

static bool undo(const struct arguments *arguments, const struct places *places, struct changes *changes,
                 struct error *error)
{
    /* The settings go first, so that the service never drives pins which are no longer its own. */
    if (!settings_plan_undo(places, changes, error))
        return false;
    int settings_changes = changes->count;
    if (!boot_plan_undo(places, changes, error))
        return false;
    if (changes->count == settings_changes) {
        puts("No panel is set up, so there is nothing to undo.");
        return true;
    }
    return carry_out(
        arguments, changes,
        "Undone; a later setup takes up the saved settings. From the next boot nothing holds the\n"
        "panel's pins low, so shut down and disconnect it first.",
        error);
}

static int run(const struct arguments *arguments)
{
    int board;
    if (!option_board(arguments, &board))
        return EXIT_USAGE;
    bool undoing = option_value(arguments, "--undo");
    if (undoing && (arguments->count > 0 || board != BOARD_UNKNOWN))
        return report_usage(arguments, "--undo takes no panel or board");
    struct error error;
    struct places places;
    struct changes changes = {0};
    bool done = places_find(option_value(arguments, "--root"), &places, &error) &&
                (undoing ? undo(arguments, &places, &changes, &error)
                         : set_up(arguments, &places, board, &changes, &error));
    changes_free(&changes);
    fflush(stdout);
    return done ? EXIT_DONE : report_failure(&error);
}

const struct command command_setup = {
    .name = "setup",
    .group = GROUP_SETUP,
    .usage = "[PANEL] [--board BOARD] [--root DIR] [--yes] [--dry-run]\n"
             "--undo [--root DIR] [--yes] [--dry-run]",
    .summary = "Prepare the boot files and settings for a panel",
    .details =
        "PANEL is a name from panelctl panels, or a profile's path; without one, setup offers a list.\n"
        "It installs the overlay, adds a block to config.txt, turns off what would take the panel's\n"
        "pins, and writes /etc/paneld/paneld.conf. It shows the changes and asks first.\n"
        "Run it again after changing pins, bus or timing in the settings.",
    .examples = "sudo panelctl setup TCG057VG1AC-G00\n"
                "panelctl setup my-panel.conf --board pi4 --root /mnt/pi --dry-run\n"
                "sudo panelctl setup --undo",
    .options = {{"--board", "BOARD", "pi3 (also Zero 2 W), pi4 or pi5; this machine by default"},
                {"--root", "DIR", "Change the system that is mounted at DIR"},
                {"--yes", NULL, "Do not ask"},
                {"--dry-run", NULL, "Only show the changes"},
                {"--undo", NULL, "Take the changes out again, and put the settings aside"}},
    .most_words = 1,
    .run = run,
};
