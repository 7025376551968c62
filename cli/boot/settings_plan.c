#include "cli/boot/settings_plan.h"

#include "cli/boot/settings_edit.h"
#include "common/catalogue.h"
#include "common/file.h"
#include "common/text.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

const char *settings_plan_existing(const struct places *places)
{
    if (path_exists(places->settings.text))
        return places->settings.text;
    return path_exists(places->settings_aside.text) ? places->settings_aside.text : NULL;
}

static char *read_starting_text(const struct places *places, struct error *error)
{
    char example[PATH_MAX];
    const char *path = settings_plan_existing(places);
    if (!path && file_find_data("paneld.conf", example, sizeof(example)))
        path = example;
    return path ? read_plain_text(path, error) : copy_text("");
}

bool settings_plan_load(const struct places *places, const char *panel, int board, struct config *config,
                        struct error *error)
{
    /* The catalogue knows only this machine's own profiles. */
    char installed[PATH_MAX];
    if (panel && TEXT_FORMAT(installed, "%s/%s.conf", places->profiles.text, panel) && path_exists(installed))
        panel = installed;
    /* The example's own board is no answer. */
    if (board == BOARD_UNKNOWN && !settings_plan_existing(places)) {
        enum board detected;
        if (!board_detect("", &detected, error)) {
            error_append(error, "; name the board with --board pi3, pi4 or pi5");
            return false;
        }
        board = (int)detected;
    }
    struct config_source source = {settings_plan_existing(places) ?: places->settings.text, panel, board,
                                   BOARD_UNKNOWN};
    char *text = read_starting_text(places, error);
    bool loaded = text && config_parse(&source, text, strlen(text), config, error);
    free(text);
    return loaded;
}

/* The profile's file name without its suffix, in characters that need no quoting anywhere. */
static void name_profile(const struct panel *panel, char *name, size_t size)
{
    const char *file = basename(panel->path), *dot = strrchr(file, '.');
    text_format(name, size, "%.*s", (int)(dot && dot != file ? (size_t)(dot - file) : strlen(file)), file);
    for (; *name; name++)
        if (!isalnum((unsigned char)*name) && !strchr("._+", *name))
            *name = '-';
}

static bool is_shipped(const char *asked, const struct panel *panel)
{
    char found[PATH_MAX], shipped[PATH_MAX];
    return !strchr(asked, '/') && file_find_data("panels", found, sizeof(found)) &&
           realpath(found, shipped) &&
           strcmp(path_join(shipped, basename(panel->path)).text, panel->path) == 0;
}

/* The service cannot read home folders, so a user's profile is copied. Gives the value for `panel`. */
static bool plan_profile(const struct places *places, const char *asked, const struct panel *panel,
                         char *value, size_t size, struct changes *changes, struct error *error)
{
    char name[128], copy[PATH_MAX];
    name_profile(panel, name, sizeof(name));
    if (is_shipped(asked, panel))
        return text_format(value, size, "\"%s\"", name);
    struct stat status;
    if (stat(panel->path, &status) < 0 || !S_ISREG(status.st_mode))
        return FAIL(error, "%s is not a regular file; save the profile in one first", panel->path);
    text_format(value, size, "\"panels/%s.conf\"", name);
    TEXT_FORMAT(copy, "%s/%s.conf", places->profiles.text, name);
    char *text = read_plain_text(panel->path, error);
    return text && changes_take_text(changes, copy, CHANGE_TEXT, text, error);
}

/* Holds the edited text to the reader, with the profile where it is now. */
static bool check_edited(const struct places *places, const struct config *config, const char *text,
                         struct error *error)
{
    struct config_source source = {places->settings.text, config->panel.path, BOARD_UNKNOWN, BOARD_UNKNOWN};
    struct config reread;
    char *scratch = copy_text(text);
    bool good = config_parse(&source, scratch, strlen(scratch), &reread, error);
    free(scratch);
    return good;
}

bool settings_plan_setup(const struct places *places, const char *panel, const struct config *config,
                         struct changes *changes, struct error *error)
{
    char panel_value[160], board_value[16];
    TEXT_FORMAT(board_value, "\"%s\"", board_names[config->board]);
    if (panel &&
        !plan_profile(places, panel, &config->panel, panel_value, sizeof(panel_value), changes, error))
        return false;
    char *text = read_starting_text(places, error);
    if (!text)
        return false;
    const struct setting_edit edits[] = {{"version", "1"}, {"board", board_value}, {"panel", panel_value}};
    char *edited = settings_edit_text(text, edits, COUNT_OF(edits) - !panel);
    bool was_aside = settings_plan_existing(places) == places->settings_aside.text;
    bool good =
        check_edited(places, config, edited, error) &&
        changes_add(changes, places->settings.text, CHANGE_TEXT, edited, strlen(edited), error) &&
        (!was_aside || changes_add(changes, places->settings_aside.text, CHANGE_UNSHOWN, NULL, 0, error));
    free(edited);
    free(text);
    return good;
}

bool settings_plan_undo(const struct places *places, struct changes *changes, struct error *error)
{
    if (!path_exists(places->settings.text))
        return true;
    size_t size;
    char *text = file_read(places->settings.text, &size, error);
    bool good = text && changes_add(changes, places->settings_aside.text, CHANGE_TEXT, text, size, error) &&
                changes_add(changes, places->settings.text, CHANGE_TEXT, NULL, 0, error);
    free(text);
    return good;
}
