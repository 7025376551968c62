#include "common/conf_source.h"

#include "common/util.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* libconfig searches a group from its start for every name that it adds. */
enum { MOST_SETTINGS = 2000, DEEPEST = 8 };

struct scanner {
    const char *at;
    FILE *out;
    int line, settings, depth;
    char opened[DEEPEST + 1]; /* the bracket that opened each depth */
    char previous;            /* the last character that was not white space or comment */
};

static void advance(struct scanner *scanner, size_t length, bool copy)
{
    for (; length; length--, scanner->at++) {
        scanner->line += *scanner->at == '\n';
        if (copy || *scanner->at == '\n')
            fputc(*scanner->at, scanner->out);
    }
}

static const char *scan_string(struct scanner *scanner)
{
    bool in_list = scanner->depth > 0 && scanner->opened[scanner->depth] != '{';
    if (!scanner->previous || !strchr(in_list ? "[(,\"" : "=:\"", scanner->previous))
        return "text stands where a name should; write name = \"text\";";
    size_t length = 1;
    for (; scanner->at[length] != '"'; length++) {
        length += scanner->at[length] == '\\' && scanner->at[length + 1];
        if (!scanner->at[length] || scanner->at[length] == '\n')
            return "the text has no closing quote; end it with \" on the same line";
    }
    advance(scanner, length + 1, true);
    return NULL;
}

static const char *scan_number(struct scanner *scanner)
{
    char *end;
    double number = strtod(scanner->at, &end);
    if (end == scanner->at || !isfinite(number))
        return "this is not a number; write one like 25175000 or 0.5";
    end += strspn(end, "Ll");
    if (isalnum((unsigned char)*end) || *end == '_' || *end == '.' || *end == '%')
        return "a number takes no unit or separator; write 25175000, or a duration in quotes like \"30s\"";
    if (*end == ',' && isdigit((unsigned char)end[1]) && strchr("=:", scanner->previous))
        return "a number takes no comma; write 25175000 or 0.5";
    fprintf(scanner->out, "%.17e", number);
    scanner->at = end;
    return NULL;
}

static const char *scan_punctuation(struct scanner *scanner)
{
    char mark = *scanner->at;
    bool opens = strchr("{[(", mark), closes = strchr("}])", mark);
    if (mark == '@')
        return "@include is not supported; put the settings in this file";
    if (mark == '\'')
        return "text goes in \"double quotes\", not single ones";
    if (!isascii(mark))
        return "a character that is not plain ASCII stands outside quotes; retype the line";
    if (closes && scanner->depth == 0)
        return "this bracket closes nothing; remove it, or add the one that opens";
    if (closes && mark != '}' && scanner->previous == ',')
        return "a comma follows the list's last item; remove it";
    scanner->settings += mark == '=' || mark == ':' || mark == ',';
    scanner->depth += opens - closes;
    if (scanner->settings > MOST_SETTINGS || scanner->depth > DEEPEST)
        return "far more settings or brackets than paneld has; check that this is the right file";
    if (opens)
        scanner->opened[scanner->depth] = mark;
    advance(scanner, 1, true);
    return NULL;
}

static const char *scan_token(struct scanner *scanner)
{
    char first = *scanner->at;
    if (first == '"')
        return scan_string(scanner);
    if (isdigit((unsigned char)first) || strchr("+-.", first))
        return scan_number(scanner);
    if (isalpha((unsigned char)first)) {
        for (; isalnum((unsigned char)*scanner->at) || *scanner->at == '_' || *scanner->at == '-';
             scanner->at++)
            fputc(tolower((unsigned char)*scanner->at), scanner->out);
        return NULL;
    }
    return scan_punctuation(scanner);
}

static const char *scan_next(struct scanner *scanner)
{
    char first = *scanner->at;
    if (isspace((unsigned char)first)) {
        advance(scanner, 1, true);
    } else if (first == '#' || strncmp(scanner->at, "//", 2) == 0) {
        advance(scanner, strcspn(scanner->at, "\n"), false);
    } else if (strncmp(scanner->at, "/*", 2) == 0) {
        const char *end = strstr(scanner->at + 2, "*/");
        if (!end)
            return "the comment is never closed; end it with */";
        fputc(' ', scanner->out);
        advance(scanner, (size_t)(end + 2 - scanner->at), false);
    } else {
        const char *fault = scan_token(scanner);
        scanner->previous = first;
        return fault;
    }
    return NULL;
}

char *conf_source_prepare(const char *text, const char *path, struct error *error)
{
    char *source = NULL;
    size_t size;
    struct scanner scanner = {.at = text, .out = open_memstream(&source, &size), .line = 1};
    if (!scanner.out)
        abort();
    const char *fault = NULL;
    while (*scanner.at && !fault)
        fault = scan_next(&scanner);
    fclose(scanner.out);
    if (!fault)
        return source;
    error_set(error, "%s:%d: %s", path, scanner.line, fault);
    free(source);
    return NULL;
}
