#include "cli/command.h"

#include "common/config.h"
#include "common/text.h"

#include <assert.h>
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static int find_option(const struct command *command, const char *name, struct error *error)
{
    const char *names[MOST_OPTIONS + 1] = {0};
    for (int i = 0; i < MOST_OPTIONS; i++)
        names[i] = command->options[i].name;
    if (names[0])
        return text_choose(names, name, "option", error);
    error_set(error, "unknown option \"%.60s\"; %s takes none", name, command->name);
    return -1;
}

const char *option_value(const struct arguments *arguments, const char *name)
{
    struct error error;
    int index = find_option(arguments->command, name, &error);
    assert(index >= 0);
    return arguments->values[index];
}

bool option_board(const struct arguments *arguments, int *board)
{
    const char *name = option_value(arguments, "--board");
    struct error error;
    *board = name ? text_choose(board_names, name, "board", &error) : BOARD_UNKNOWN;
    if (name && *board < 0)
        report_usage(arguments, "%s", error.text);
    return !name || *board >= 0;
}

int report_failure(const struct error *error)
{
    fprintf(stderr, "panelctl: %s\n", error->text);
    return EXIT_FAILED;
}

static void print_lines(FILE *out, const char *first_prefix, const char *prefix, const char *lines)
{
    for (const char *lead = first_prefix; lines; lead = prefix) {
        const char *end = strchrnul(lines, '\n');
        fprintf(out, "%s%.*s\n", lead, (int)(end - lines), lines);
        lines = *end && end[1] ? end + 1 : NULL;
    }
}

static void print_usage(FILE *out, const struct command *command)
{
    char first[64], others[64];
    TEXT_FORMAT(first, "Usage: panelctl %s%s", command->name, *command->usage ? " " : "");
    TEXT_FORMAT(others, "       panelctl %s ", command->name);
    print_lines(out, first, others, command->usage);
}

int report_usage(const struct arguments *arguments, const char *format, ...)
{
    struct error raw, error;
    va_list values;
    va_start(values, format);
    vsnprintf(raw.text, sizeof(raw.text), format, values);
    va_end(values);
    error_set(&error, "%s", raw.text);
    report_failure(&error);
    print_usage(stderr, arguments->command);
    return EXIT_USAGE;
}

int command_print_help(const struct command *command)
{
    print_usage(stdout, command);
    printf("\n%s.\n", command->summary);
    if (command->details)
        print_lines(stdout, "\n", "", command->details);
    for (int i = 0; i < MOST_OPTIONS && command->options[i].name; i++) {
        const struct option_spec *option = &command->options[i];
        char form[48];
        TEXT_FORMAT(form, "%s %s", option->name, option->value ?: "");
        printf("%s  %-24s %s\n", i ? "" : "\nOptions:\n", form, option->help);
    }
    print_lines(stdout, "\nExamples:\n  ", "  ", command->examples);
    return EXIT_DONE;
}

/* Returns how many of `argv` the option took, or 0 with the reason in `error`. */
static int take_option(struct arguments *arguments, char **argv, struct error *error)
{
    char *attached = argv[0];
    const char *name = strsep(&attached, "=");
    int index = find_option(arguments->command, name, error);
    if (index < 0)
        return 0;
    const char *placeholder = arguments->command->options[index].value;
    arguments->values[index] = !placeholder ? "" : attached ? attached : argv[1];
    if (!placeholder && attached)
        error_set(error, "%s takes no value", name);
    else if (!arguments->values[index])
        error_set(error, "%s needs its %s", name, placeholder);
    else
        return placeholder && !attached ? 2 : 1;
    return 0;
}

/* Moves the words to the front of `argv`. False after reporting wrong usage. */
static bool arguments_parse(const struct command *command, int argc, char **argv, struct arguments *arguments)
{
    *arguments = (struct arguments){.command = command, .words = argv};
    struct error error = {""};
    bool options_ended = false;
    for (int i = 0; i < argc && !error.text[0];) {
        if (options_ended || argv[i][0] != '-' || !argv[i][1] || isdigit((unsigned char)argv[i][1])) {
            argv[arguments->count++] = argv[i++];
        } else if (strcmp(argv[i], "--") == 0) {
            options_ended = true;
            i++;
        } else {
            struct error cause;
            int taken = take_option(arguments, argv + i, &cause);
            error = taken ? error : cause;
            i += taken;
        }
    }
    argv[arguments->count] = NULL;
    if (!error.text[0] && arguments->count < command->least_words)
        error_set(&error, "%s is missing an argument", command->name);
    else if (!error.text[0] && arguments->count > command->most_words)
        error_set(&error, "\"%.60s\" is one word too many for %s", argv[command->most_words], command->name);
    if (error.text[0])
        report_usage(arguments, "%s", error.text);
    return !error.text[0];
}

bool word_is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

int command_run(const struct command *command, int argc, char **argv)
{
    for (int i = 0; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (word_is_help(argv[i]))
            return command_print_help(command);
    struct arguments arguments;
    return arguments_parse(command, argc, argv, &arguments) ? command->run(&arguments) : EXIT_USAGE;
}

int finish_output(int status)
{
    if (status != EXIT_DONE || (fflush(stdout) == 0 && !ferror(stdout)))
        return status;
    perror("panelctl: cannot write the output");
    return EXIT_FAILED;
}
