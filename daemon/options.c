#include "daemon/options.h"

#include "common/protocol.h"
#include "common/text.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define STATE_DIRECTORY "/var/lib/paneld"
#define USAGE                                                                                                \
    "Usage: paneld [--config FILE] [--panel NAME|FILE] [--socket PATH] [--state-dir DIR] [--check]\n"        \
    "              [--sim [--board BOARD] [--trace FILE]]\n"

enum {
    CONFIG,
    PANEL,
    SOCKET,
    STATE_DIR,
    BOARD,
    TRACE,
    FIRST_FLAG,
    CHECK = FIRST_FLAG,
    SIM,
    GUARD,
    VERSION,
    HELP,
    OPTION_COUNT
};
static const char *const names[] = {"--config", "--panel", "--socket", "--state-dir", "--board", "--trace",
                                    "--check",  "--sim",   "--guard",  "--version",   "--help",  NULL};

static void print_help(void)
{
    fputs(USAGE
          "\n"
          "Powers a parallel LCD panel up in its datasheet's order, and down again on SIGTERM or SIGINT.\n"
          "\nOptions:\n"
          "  --config FILE       The settings; " CONFIG_DEFAULT_PATH " by default\n"
          "  --panel NAME|FILE   A panel from panelctl panels, or a profile, in place of the settings' one\n"
          "  --socket PATH       The control socket; PANELD_SOCKET, else " PROTOCOL_DEFAULT_SOCKET "\n"
          "  --state-dir DIR     Where brightness and orientation are saved; " STATE_DIRECTORY " by default\n"
          "  --check             Check the settings and exit, moving no pin\n"
          "  --sim               Drive a virtual panel; with --panel it needs no settings and no root\n"
          "  --board BOARD       With --sim or --check: pi3 (also Zero 2 W), pi4 or pi5\n"
          "  --trace FILE        With --sim: write each change at the panel's inputs to FILE\n"
          "  --guard             Switch the panel off if the daemon dies; the service runs this\n"
          "  --version           Print the version\n"
          "  --help              Print this help\n"
          "\nExamples:\n"
          "  paneld --sim --panel TCG057VG1AC-G00\n"
          "  paneld --check --config my.conf --board pi4\n",
          stdout);
}

static bool collect(int argc, char **argv, const char *values[OPTION_COUNT], struct error *error)
{
    for (int i = 1; i < argc; i++) {
        char name[64];
        const char *equals = strchrnul(argv[i], '=');
        TEXT_FORMAT(name, "%.*s", (int)(equals - argv[i]), argv[i]);
        int index = strcmp(name, "-h") == 0 ? HELP : text_choose(names, name, "option", error);
        if (index < 0)
            return false;
        if (index >= FIRST_FLAG && *equals)
            return FAIL(error, "%s takes no value", name);
        values[index] = index >= FIRST_FLAG ? "yes" : *equals ? equals + 1 : argv[++i];
        if (!values[index] || !values[index][0])
            return FAIL(error, "%s needs a value", name);
    }
    return true;
}

static bool choose_source(const char *values[OPTION_COUNT], struct options *options, struct error *error)
{
    struct config_source *source = &options->source;
    *source = (struct config_source){values[CONFIG], values[PANEL], BOARD_UNKNOWN, BOARD_UNKNOWN};
    if (values[TRACE] && !options->simulate)
        return FAIL(error, "--trace records a virtual panel; add --sim");
    if (values[BOARD] && !options->simulate && !options->check)
        return FAIL(error, "--board goes with --sim or --check; a real board is detected");
    if (values[BOARD] && (source->board = text_choose(board_names, values[BOARD], "board", error)) < 0)
        return false;
    enum board detected;
    struct error unused;
    /* So that settings can be checked on any machine. */
    if (options->simulate || (options->check && !board_detect("", &detected, &unused)))
        source->fallback_board = BOARD_PI4;
    bool has_settings = access(CONFIG_DEFAULT_PATH, F_OK) == 0;
    if (!source->path && !source->panel && options->simulate && !has_settings)
        return FAIL(error, "name a panel with --panel; panelctl panels lists them");
    if (!source->path && (!source->panel || (has_settings && !options->simulate)))
        source->path = CONFIG_DEFAULT_PATH;
    return true;
}

static bool choose_paths(const char *values[OPTION_COUNT], struct options *options, struct error *error)
{
    const char *socket = values[SOCKET] ?: getenv("PANELD_SOCKET");
    if (socket && *socket)
        TEXT_COPY(options->socket_path, socket);
    else if (!options->simulate || options->check)
        TEXT_COPY(options->socket_path, PROTOCOL_DEFAULT_SOCKET);
    else if (!protocol_sim_socket(options->socket_path, sizeof(options->socket_path), true, error))
        return false;
    /* A virtual panel must not touch a real one's state. */
    if (options->simulate && !values[STATE_DIR])
        TEXT_FORMAT(options->state_path, "%s.state", options->socket_path);
    else
        TEXT_FORMAT(options->state_path, "%s/state.json", values[STATE_DIR] ?: STATE_DIRECTORY);
    return true;
}

int options_parse(int argc, char **argv, struct options *options)
{
    const char *values[OPTION_COUNT] = {0};
    struct error error;
    bool collected = collect(argc, argv, values, &error);
    if (collected && (values[HELP] || values[VERSION])) {
        if (values[HELP])
            print_help();
        else
            puts("paneld " PANELD_VERSION);
        return EXIT_SUCCESS;
    }
    *options = (struct options){
        .trace_path = values[TRACE], .check = values[CHECK], .simulate = values[SIM], .guard = values[GUARD]};
    bool understood = collected && choose_source(values, options, &error);
    if (understood && choose_paths(values, options, &error))
        return OPTIONS_CARRY_ON;
    fprintf(stderr, "paneld: %s\n%s", error.text, understood ? "" : USAGE);
    return understood ? EXIT_FAILURE : EXIT_USAGE;
}
