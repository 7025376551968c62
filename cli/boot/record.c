#include "cli/boot/record.h"

#include "common/file.h"
#include "common/json.h"
#include "common/text.h"

#include <errno.h>
#include <string.h>

enum { RECORD_VERSION = 1 };

static struct path record_path(const struct places *places)
{
    return path_join(places->record.text, "record.json");
}

static bool read_names(json_object *names, struct record *record)
{
    for (size_t i = 0; i < json_length(names); i++) {
        const char *name = json_object_get_string(json_object_array_get_idx(names, i));
        if (!name || !*name || strstr(name, "../"))
            return false;
        record_add(record, name);
    }
    return true;
}

bool record_read(const struct places *places, struct record *record, struct error *error)
{
    *record = (struct record){0};
    struct path path = record_path(places);
    char *text = file_read(path.text, NULL, error);
    if (!text && errno == EACCES)
        error_append(error, "; run this with sudo");
    if (!text)
        return errno == ENOENT;
    json_object *object = json_tokener_parse(text);
    int version = json_get_int(object, "version");
    bool good = version == RECORD_VERSION && read_names(json_get(object, "edited"), record);
    json_object_put(object);
    free(text);
    if (version > RECORD_VERSION)
        return FAIL(error, "%s is from a newer paneld; upgrade this one", path.text);
    return good || FAIL(error, "%s is damaged; delete it and run this again", path.text);
}

bool record_has(const struct record *record, const char *name)
{
    return text_find((const char *const *)record->names, name) >= 0;
}

void record_add(struct record *record, const char *name)
{
    if (!record_has(record, name) && record->count < (int)COUNT_OF(record->names) - 1)
        record->names[record->count++] = copy_text(name);
}

void record_free(struct record *record)
{
    for (int i = 0; i < record->count; i++)
        free(record->names[i]);
}

struct path record_backup_path(const struct places *places, const char *name)
{
    char flat[NAME_MAX];
    TEXT_FORMAT(flat, "%.200s.backup", name);
    for (char *slash; (slash = strchr(flat, '/'));)
        *slash = '_';
    return path_join(places->record.text, flat);
}

bool record_plan_write(const struct places *places, const struct record *record, struct changes *changes,
                       struct error *error)
{
    json_object *object = json_object_new_object();
    json_put_int(object, "version", RECORD_VERSION);
    json_object *names = json_put_array(object, "edited");
    for (int i = 0; i < record->count; i++)
        json_append_text(names, record->names[i]);
    char *text = record->count ? copy_text(json_line(object)) : NULL;
    json_object_put(object);
    return changes_take_text(changes, record_path(places).text, CHANGE_UNSHOWN, text, error);
}
