#pragma once
/* The kernel's cmdline.txt. It has no comments to mark a change with, so undoing needs the backup. */

#include "common/board.h"

/* Patterns for its words. A Pi 5's serial0 is its debug connector, which is in nobody's way. */
const char *cmdline_console_pattern(enum board board);
#define CMDLINE_VIDEO_PATTERN "video=DPI-*"

/* Each result is to be freed. The first word that matches, or NULL. */
char *cmdline_find(const char *text, const char *pattern);
char *cmdline_remove(const char *text, const char *pattern);
/* Puts back what setup may have removed from `backup`, and keeps other changes. */
char *cmdline_restore(const char *text, const char *backup);
