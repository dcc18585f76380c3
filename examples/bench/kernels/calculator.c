// The grammar of examples/parser.c on a text in memory, where no stdio hides the cost of a call.
#include <hbgen.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *next;
    bool has_failed;
} Parser;

static char peek(Parser *parser) {
    while (*parser->next == ' ') parser->next++;
    return *parser->next;
}

static bool consume(Parser *parser, char wanted) {
    if (peek(parser) != wanted) return false;
    parser->next++;
    return true;
}

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

static uint64_t parse_number(Parser *parser) {
    if (!is_digit(peek(parser))) parser->has_failed = true;
    uint64_t value = 0;
    while (is_digit(*parser->next)) value = value * 10 + (uint64_t)(*parser->next++ - '0');
    return value;
}

static uint64_t parse_sum(Parser *parser);

static uint64_t parse_factor(Parser *parser) {
    if (consume(parser, '-')) return -parse_factor(parser);
    if (!consume(parser, '(')) return parse_number(parser);
    const uint64_t value = parse_sum(parser);
    if (!consume(parser, ')')) parser->has_failed = true;
    return value;
}

static uint64_t parse_product(Parser *parser) {
    uint64_t value = parse_factor(parser);
    while (consume(parser, '*')) value *= parse_factor(parser);
    return value;
}

HB_ITERATIVE static uint64_t parse_sum(Parser *parser) {
    uint64_t value = parse_product(parser);
    for (;;) {
        if (consume(parser, '+')) {
            value += parse_product(parser);
        } else if (consume(parser, '-')) {
            value -= parse_product(parser);
        } else {
            return value;
        }
    }
}
