#include "cli/boot/boot_plan.h"

#include "cli/boot/block.h"
#include "cli/boot/cmdline.h"
#include "cli/boot/overlay.h"
#include "cli/boot/record.h"
#include "cli/boot/takeover.h"
#include "common/text.h"

#include <string.h>

/* A boot file as it would be without setup, and as it is to be. */
struct edit {
    const char *name;
    char *original, *wanted;
};

struct plan {
    const struct places *places;
    struct error *error;
    struct record earlier;
    int edit_count;
    struct edit edits[TXT_MOST_FILES + 1];
};

static char *read_undone_cmdline(const struct plan *plan, const char *text)
{
    struct path path = record_backup_path(plan->places, RECORD_CMDLINE);
    if (!record_has(&plan->earlier, RECORD_CMDLINE) || !path_exists(path.text))
        return copy_text(text);
    char *backup = read_plain_text(path.text, plan->error);
    char *undone = backup ? cmdline_restore(text, backup) : NULL;
    free(backup);
    return undone;
}

static char *read_undone(const struct plan *plan, const char *name)
{
    struct path path = path_join(plan->places->boot.text, name);
    char *text = read_plain_text(path.text, plan->error), *undone = NULL;
    if (text && strcmp(name, RECORD_CMDLINE) == 0)
        undone = read_undone_cmdline(plan, text);
    else if (text && block_check(text, path.text, plan->error))
        undone = block_undo(text);
    free(text);
    return undone;
}

static bool plan_restore(const struct plan *plan, const char *name, struct changes *changes)
{
    struct path path = path_join(plan->places->boot.text, name);
    if (!path_exists(path.text))
        return true;
    char *undone = read_undone(plan, name);
    return undone && changes_take_text(changes, path.text, CHANGE_TEXT, undone, plan->error);
}

static void remove_words(char **text, const char *pattern, const char *reason, FILE *reasons)
{
    char *word = cmdline_find(*text, pattern), *without = cmdline_remove(*text, pattern);
    struct error line;
    if (word) {
        error_set(&line, RECORD_CMDLINE ": %s: %s", word, reason);
        fprintf(reasons, "  %s\n", line.text);
    }
    free(word);
    free(*text);
    *text = without;
}

static bool edit_cmdline(struct plan *plan, const struct config_txt *txt, const struct config *config,
                         FILE *reasons)
{
    if (!path_exists(plan->places->cmdline.text))
        return true;
    char *original = read_undone(plan, RECORD_CMDLINE);
    if (!original)
        return false;
    char *wanted = copy_text(original);
    if (takeover_needs_uart(txt, &config->wiring))
        remove_words(&wanted, cmdline_console_pattern(config->board), "the serial console takes GPIO 14-15",
                     reasons);
    remove_words(&wanted, CMDLINE_VIDEO_PATTERN, "it overrides the panel's mode", reasons);
    plan->edits[plan->edit_count++] = (struct edit){RECORD_CMDLINE, original, wanted};
    return true;
}

/* config.txt comes last, so that the block appears only once nothing is in its way. */
static bool edit_config_files(struct plan *plan, const struct config_txt *txt,
                              const struct takeover *takeover)
{
    for (int i = txt->file_count - 1; i >= 0; i--) {
        const struct txt_file *file = &txt->files[i];
        char *original = read_undone(plan, file->name);
        if (!original)
            return false;
        char *cleared = block_turn_off(txt, file, takeover->off);
        char *wanted = i == 0 ? block_add(cleared, takeover->block) : copy_text(cleared);
        free(cleared);
        plan->edits[plan->edit_count++] = (struct edit){file->name, original, wanted};
    }
    return true;
}

static bool plan_backups(const struct plan *plan, struct changes *changes)
{
    struct record record = {0};
    bool good = true;
    for (const struct edit *edit = plan->edits; good && edit < plan->edits + plan->edit_count; edit++) {
        if (strcmp(edit->original, edit->wanted) == 0)
            continue;
        record_add(&record, edit->name);
        good = changes_take_text(changes, record_backup_path(plan->places, edit->name).text, CHANGE_UNSHOWN,
                                 copy_text(edit->original), plan->error);
    }
    /* A file that is no longer included may still bear marks. */
    for (int i = 0; i < plan->earlier.count; i++)
        if (strcmp(plan->earlier.names[i], RECORD_CMDLINE) != 0)
            record_add(&record, plan->earlier.names[i]);
    good = good && record_plan_write(plan->places, &record, changes, plan->error);
    record_free(&record);
    return good;
}

static bool plan_files(const struct plan *plan, const struct config *config, struct changes *changes)
{
    size_t size = 0;
    char *overlay = overlay_make(config, &size, plan->error);
    bool good = overlay && plan_backups(plan, changes) &&
                changes_add(changes, plan->places->overlay.text, CHANGE_BINARY, overlay, size, plan->error);
    free(overlay);
    for (const struct edit *edit = plan->edits; good && edit < plan->edits + plan->edit_count; edit++)
        good = changes_take_text(changes, path_join(plan->places->boot.text, edit->name).text, CHANGE_TEXT,
                                 copy_text(edit->wanted), plan->error);
    return good;
}

static struct config_txt *load_undone(const struct places *places, enum board board, struct error *error)
{
    struct txt_source source = {places->config_txt.text, board, .follow_includes = true,
                                .prepare = block_undo};
    return config_txt_load(&source, error);
}

bool boot_plan_setup(const struct places *places, const struct config *config, struct changes *changes,
                     FILE *reasons, struct error *error)
{
    if (!path_exists(places->config_txt.text))
        return FAIL(error, "there is no %s; mount the boot partition, or name the Pi's files with --root",
                    places->config_txt.text);
    struct config_txt *txt = load_undone(places, config->board, error);
    if (!txt)
        return false;
    struct takeover takeover;
    takeover_plan(txt, config, &takeover, reasons);
    struct plan plan = {.places = places, .error = error};
    bool good = record_read(places, &plan.earlier, error) && edit_cmdline(&plan, txt, config, reasons) &&
                edit_config_files(&plan, txt, &takeover) && plan_files(&plan, config, changes);
    for (int i = 0; i < plan.edit_count; i++) {
        free(plan.edits[i].original);
        free(plan.edits[i].wanted);
    }
    record_free(&plan.earlier);
    free(takeover.block);
    config_txt_free(txt);
    return good;
}

/* The marks are enough to undo by, so a lost record is no obstacle. */
static void list_marked_files(const struct places *places, struct record *files)
{
    record_add(files, "config.txt");
    for (enum board board = 0; board < BOARD_COUNT; board++) {
        struct error unused;
        struct config_txt *txt = load_undone(places, board, &unused);
        for (int i = 0; txt && i < txt->file_count; i++)
            record_add(files, txt->files[i].name);
        config_txt_free(txt);
    }
}

bool boot_plan_undo(const struct places *places, struct changes *changes, struct error *error)
{
    struct plan plan = {.places = places, .error = error};
    struct record files = {0}, none = {0};
    bool good = record_read(places, &plan.earlier, error);
    if (good && plan.earlier.count > 0 && !path_exists(places->config_txt.text))
        good = FAIL(error, "there is no %s; mount the boot partition first", places->config_txt.text);
    list_marked_files(places, &files);
    for (int i = 0; i < plan.earlier.count; i++)
        record_add(&files, plan.earlier.names[i]);
    for (int i = 0; good && i < files.count; i++)
        good = plan_restore(&plan, files.names[i], changes);
    good = good && changes_add(changes, places->overlay.text, CHANGE_BINARY, NULL, 0, error) &&
           record_plan_write(places, &none, changes, error);
    for (int i = 0; good && i < plan.earlier.count; i++)
        good = changes_add(changes, record_backup_path(places, plan.earlier.names[i]).text, CHANGE_UNSHOWN,
                           NULL, 0, error);
    record_free(&files);
    record_free(&plan.earlier);
    return good;
}
