#include "common/json.h"

#include "common/text.h"

#include <math.h>
#include <string.h>

/* The length of the well-formed UTF-8 character here, or 0. */
static size_t character_length(const unsigned char *text)
{
    if (text[0] < 0x80)
        return 1;
    size_t length = text[0] > 0xf4 ? 0 : text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : text[0] >= 0xc2 ? 2 : 0;
    unsigned lowest = text[0] == 0xe0 ? 0xa0 : text[0] == 0xf0 ? 0x90 : 0x80;
    unsigned highest = text[0] == 0xed ? 0x9f : text[0] == 0xf4 ? 0x8f : 0xbf;
    for (size_t i = 1; i < length; i++, lowest = 0x80, highest = 0xbf)
        if (text[i] < lowest || text[i] > highest)
            return 0;
    return length;
}

static json_object *new_text(const char *text)
{
    json_object *string = text ? json_object_new_string(text) : NULL;
    for (unsigned char *at = (unsigned char *)json_object_get_string(string); at && *at;) {
        size_t length = character_length(at);
        if (!length)
            *at = '?';
        at += length;
    }
    return string;
}

static json_object *put(json_object *object, const char *key, json_object *value)
{
    json_object_object_add_ex(object, key, value, JSON_C_OBJECT_KEY_IS_CONSTANT);
    return value;
}

void json_put_text(json_object *object, const char *key, const char *text)
{
    put(object, key, new_text(text));
}

void json_put_int(json_object *object, const char *key, int64_t number)
{
    put(object, key, json_object_new_int64(number));
}

void json_put_number(json_object *object, const char *key, double number)
{
    char digits[32];
    TEXT_FORMAT(digits, "%.9g", number);
    put(object, key, isfinite(number) ? json_object_new_double_s(number, digits) : NULL);
}

void json_put_bool(json_object *object, const char *key, bool value)
{
    put(object, key, json_object_new_boolean(value));
}

json_object *json_put_object(json_object *object, const char *key)
{
    return put(object, key, json_object_new_object());
}

json_object *json_put_array(json_object *object, const char *key)
{
    return put(object, key, json_object_new_array());
}

json_object *json_append_object(json_object *array)
{
    json_object *item = json_object_new_object();
    json_object_array_add(array, item);
    return item;
}

void json_append_text(json_object *array, const char *text)
{
    json_object_array_add(array, new_text(text));
}

json_object *json_get(json_object *object, const char *key)
{
    return json_object_object_get(object, key);
}

const char *json_get_text(json_object *object, const char *key)
{
    return json_object_get_string(json_get(object, key)) ?: "";
}

int json_get_int(json_object *object, const char *key)
{
    return json_object_get_int(json_get(object, key));
}

double json_get_number(json_object *object, const char *key)
{
    return json_object_get_double(json_get(object, key));
}

bool json_get_bool(json_object *object, const char *key)
{
    return json_object_get_boolean(json_get(object, key));
}

size_t json_length(json_object *array)
{
    return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}

const char *json_line(json_object *object)
{
    return json_object_to_json_string_ext(object, JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE);
}
