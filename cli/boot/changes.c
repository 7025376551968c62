#include "cli/boot/changes.h"

#include "common/file.h"
#include "common/text.h"

#include <assert.h>
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

bool changes_add(struct changes *changes, const char *path, enum change_style style, const char *data,
                 size_t size, struct error *error)
{
    size_t before_size = 0;
    char *before = file_read(path, &before_size, error);
    if (!before && errno != ENOENT)
        return false;
    if (before && data ? before_size == size && memcmp(before, data, size) == 0 : !before && !data) {
        free(before);
        return true;
    }
    assert(changes->count < MOST_CHANGES);
    changes->list[changes->count++] = (struct change){
        copy_text(path), style, before, data ? copy_span(data, size) : NULL, before_size, size};
    return true;
}

bool changes_take_text(struct changes *changes, const char *path, enum change_style style, char *text,
                       struct error *error)
{
    bool added = changes_add(changes, path, style, text, text ? strlen(text) : 0, error);
    free(text);
    return added;
}

bool changes_any_shown(const struct changes *changes)
{
    for (int i = 0; i < changes->count; i++)
        if (changes->list[i].style != CHANGE_UNSHOWN)
            return true;
    return false;
}

static bool show_difference(const struct change *change)
{
    int before = memfd_create("before", 0), after = memfd_create("after", 0), status = -1;
    char before_path[32], after_path[32];
    TEXT_FORMAT(before_path, "/proc/self/fd/%d", before);
    TEXT_FORMAT(after_path, "/proc/self/fd/%d", after);
    char *words[] = {"diff",       "-U1",       "--label",  change->path, "--label",
                     change->path, before_path, after_path, NULL};
    pid_t child;
    fflush(stdout);
    if (file_write_all(before, change->before, change->before_size) &&
        file_write_all(after, change->after, change->after_size) &&
        posix_spawnp(&child, words[0], NULL, NULL, words, environ) == 0)
        waitpid(child, &status, 0);
    close_fd(&before);
    close_fd(&after);
    return WIFEXITED(status) && WEXITSTATUS(status) == 1;
}

void changes_show(const struct changes *changes)
{
    for (int i = 0; i < changes->count; i++) {
        const struct change *change = &changes->list[i];
        bool edited = change->before && change->after;
        if (change->style == CHANGE_UNSHOWN ||
            (edited && change->style == CHANGE_TEXT && show_difference(change)))
            continue;
        printf("%s %s\n", edited ? "Replace" : change->after ? "Create" : "Remove", change->path);
    }
}

static bool put(const char *path, const char *data, size_t size, struct error *error)
{
    if (!data)
        return unlink(path) == 0 || FAIL_ERRNO(error, "cannot remove %s", path);
    char folder[PATH_MAX];
    TEXT_COPY(folder, path);
    return file_make_directories(dirname(folder), error) && file_replace(path, data, size, error);
}

static const char *advice_for(int cause)
{
    switch (cause) {
    case EACCES:
    case EPERM:
        return "; run this with sudo";
    case EROFS:
        return "; remount it with sudo mount -o remount,rw and its mount point";
    case ENOSPC:
    case EDQUOT:
        return "; free some space there";
    default:
        return "";
    }
}

static void roll_back(const struct changes *changes, int done, struct error *error)
{
    error_append(error, "%s", advice_for(errno));
    struct error second;
    for (int i = done - 1; i >= 0; i--) {
        const struct change *change = &changes->list[i];
        if (!put(change->path, change->before, change->before_size, &second)) {
            error_append(error, ". Putting things back failed too (%s), so run this again before rebooting",
                         second.text);
            return;
        }
    }
    error_append(error, ". Nothing was changed");
}

bool changes_apply(const struct changes *changes, struct error *error)
{
    /* Ctrl-C or a lost terminal must not stop it halfway. */
    sigset_t all, usual;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &usual);
    int done = 0;
    for (const struct change *change = changes->list;
         done < changes->count && put(change->path, change->after, change->after_size, error); change++)
        done++;
    if (done < changes->count)
        roll_back(changes, done, error);
    sigprocmask(SIG_SETMASK, &usual, NULL);
    return done == changes->count;
}

void changes_free(struct changes *changes)
{
    for (int i = 0; i < changes->count; i++) {
        free(changes->list[i].path);
        free(changes->list[i].before);
        free(changes->list[i].after);
    }
}
