#pragma once
/* The list of boot files that setup has edited, and a backup of each as it would be without setup. */

#include "cli/boot/changes.h"
#include "cli/boot/config_txt.h"
#include "cli/boot/places.h"

#define RECORD_CMDLINE "cmdline.txt"

struct record {
    int count;
    char *names[TXT_MOST_FILES + 2]; /* within the boot folder; ends in NULL */
};

/* Empty if there is none. */
bool record_read(const struct places *places, struct record *record, struct error *error);
void record_add(struct record *record, const char *name);
bool record_has(const struct record *record, const char *name);
void record_free(struct record *record);

struct path record_backup_path(const struct places *places, const char *name);
/* An empty record is removed. */
bool record_plan_write(const struct places *places, const struct record *record, struct changes *changes,
                       struct error *error);
