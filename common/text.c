#include "common/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

bool text_format(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(buffer, size, format, arguments);
    va_end(arguments);
    return length >= 0 && (size_t)length < size;
}

bool text_is_plain(const char *text)
{
    while (*text && !iscntrl((unsigned char)*text))
        text++;
    return !*text;
}

bool text_to_number(const char *text, double *number)
{
    char *end;
    *number = strtod(text, &end);
    return end != text && !*end && !text[strspn(text, "0123456789+-.eE")] && isfinite(*number);
}

bool text_to_int(const char *text, int low, int high, int *number)
{
    double value;
    if (!text_to_number(text, &value) || value < low || value > high || value != floor(value))
        return false;
    *number = (int)value;
    return true;
}

bool text_to_size(const char *text, int *width, int *height)
{
    char copy[32];
    char *cross = TEXT_COPY(copy, text) ? strpbrk(copy, "xX") : NULL;
    if (!cross)
        return false;
    *cross = '\0';
    return text_to_int(copy, 1, UINT16_MAX, width) && text_to_int(cross + 1, 1, UINT16_MAX, height);
}

static const char *const unit_names[] = {"d", "h", "min", "s", "ms", NULL};
static const usec_t unit_lengths[] = {24 * HOUR, HOUR, MINUTE, SECOND, MSEC};

bool text_to_duration(const char *text, usec_t *duration, struct error *error)
{
    if (strcasecmp(text, "never") == 0) {
        *duration = NEVER;
        return true;
    }
    char digits[32];
    int length = (int)strspn(text, "0123456789.");
    const char *suffix = text + length + strspn(text + length, " ");
    int unit = text_find(unit_names, suffix);
    double count;
    if (!TEXT_FORMAT(digits, "%.*s", length, text) || !text_to_number(digits, &count) ||
        (unit < 0 && (*suffix || count != 0)))
        return FAIL(error, "\"%.60s\" is not a duration; write one like 500ms, 30s, 10min or 2h", text);
    double length_us = unit < 0 ? 0 : count * (double)unit_lengths[unit];
    if (length_us > 366.0 * 24 * HOUR)
        return FAIL(error, "%.60s is longer than a year; use a shorter time", text);
    *duration = llround(length_us / MSEC) * MSEC;
    return true;
}

struct short_text text_of_duration(usec_t duration)
{
    struct short_text result = {"never"};
    size_t unit = 0;
    while (unit_names[unit + 1] && (duration == 0 || duration % unit_lengths[unit] != 0))
        unit++;
    if (duration < NEVER)
        TEXT_FORMAT(result.text, "%" PRId64 "%s", duration / unit_lengths[unit], unit_names[unit]);
    return result;
}

int text_split(char *line, char **words, int most)
{
    int count = 0;
    char *rest;
    for (char *word = strtok_r(line, " \t\r\n", &rest); word; word = strtok_r(NULL, " \t\r\n", &rest))
        if (count++ < most)
            words[count - 1] = word;
    return count;
}
