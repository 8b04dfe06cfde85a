#include "shape.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_ROWS = 100000 };

/* Runs from `first` to `last`; each length is the one before times `factor`, plus `step`. */
struct range {
    size_t first, last, step;
    double factor;
};

struct parser {
    const char *word, *next;
};

static _Noreturn void reject(const struct parser *parser, const char *reason) {
    die(EXIT_BAD_USAGE, "bad shape '%s': %s", parser->word, reason);
}

static bool accept(struct parser *parser, const char *token) {
    if (strncmp(parser->next, token, strlen(token)) != 0) return false;
    parser->next += strlen(token);
    return true;
}

/* Not strtod, which would read "0x30" as hexadecimal and take the first dot of "16..64". */
static double parse_number(struct parser *parser) {
    if (!isdigit((unsigned char)*parser->next)) reject(parser, "a number is missing");
    double value = 0, scale = 1;
    while (isdigit((unsigned char)*parser->next)) value = 10 * value + (*parser->next++ - '0');
    if (parser->next[0] == '.' && isdigit((unsigned char)parser->next[1]))
        for (parser->next++; isdigit((unsigned char)*parser->next); scale *= 10)
            value = 10 * value + (*parser->next++ - '0');
    if (accept(parser, "e")) return value * pow(10, parse_number(parser)) / scale;
    if (accept(parser, "^")) return pow(value / scale, parse_number(parser));
    return value / scale;
}

static size_t parse_length(struct parser *parser) {
    double length = parse_number(parser);
    if (!(length >= 1 && length <= BIGMUL_MAX_LIMBS && length == floor(length)))
        reject(parser, "lengths and steps are whole numbers from 1 to 2^34");
    return (size_t)length;
}

static struct range parse_range(struct parser *parser) {
    struct range range = {.first = parse_length(parser), .factor = 2};
    range.last = range.first;
    if (!accept(parser, "..")) return range;
    range.last = parse_length(parser);
    if (range.last < range.first) reject(parser, "the range runs backwards");
    if (accept(parser, "+")) {
        range.factor = 1;
        range.step = parse_length(parser);
    } else if (accept(parser, ":")) {
        range.factor = parse_number(parser);
        if (!(range.factor > 1)) reject(parser, "the factor must be above 1");
    }
    return range;
}

/* The length after `length`, or 0 at the end. A range always includes its last length. */
static size_t next_length(struct range range, size_t length) {
    if (length == range.last) return 0;
    double next = round((double)length * range.factor) + (double)range.step;
    return (size_t)fmin(fmax(next, (double)length + 1), (double)range.last);
}

static void append(struct shapes *shapes, size_t un, size_t vn, bool square) {
    if (shapes->count == MAX_ROWS) die(EXIT_BAD_USAGE, "more than %d shapes", MAX_ROWS);
    shapes->items = resize(shapes->items, shapes->count + 1, sizeof *shapes->items);
    shapes->items[shapes->count++] = (struct shape){un > vn ? un : vn, un > vn ? vn : un, square};
}

static void parse_word(struct shapes *shapes, const char *word) {
    struct parser parser = {word, word};
    bool square = accept(&parser, "sqr:");
    struct range u = parse_range(&parser), v = {0};
    double ratio = 1;
    if (!square && accept(&parser, "x")) v = parse_range(&parser);
    else if (!square && accept(&parser, "/")) ratio = parse_number(&parser);
    if (!(ratio >= 1)) reject(&parser, "the ratio must be at least 1");
    if (*parser.next) reject(&parser, "expected a form such as 1000, 1000x30, sqr:64 or 16..4096");

    for (size_t un = u.first; un; un = next_length(u, un)) {
        if (!v.first) append(shapes, un, (size_t)fmax(1, round((double)un / ratio)), square);
        for (size_t vn = v.first; vn; vn = next_length(v, vn)) append(shapes, un, vn, false);
    }
}

void parse_shapes(struct shapes *shapes, const char *text) {
    char *words = copy_text(text);
    for (char *word = strtok(words, " ,"); word; word = strtok(NULL, " ,"))
        parse_word(shapes, word);
    free(words);
}

const char *shape_name(struct shape shape) {
    static char name[48];
    if (shape.un != shape.vn) snprintf(name, sizeof name, "%zux%zu", shape.un, shape.vn);
    else snprintf(name, sizeof name, "%s%zu", shape.square ? "sqr:" : "", shape.un);
    return name;
}
