#include "syntax/tokens.h"

#include "support/arena.h"
#include "support/heap.h"
#include "support/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LARGE_TEXT = 1 << 12, LONGEST_SHARED_SPELLING = 63 };

typedef struct {
    const char *bytes;
    size_t at, length;
    size_t consumed; // one past the last character, before any splice that follows it
} Scanner;

static bool is_line_end(char c) { return c == '\n' || c == '\r'; }

static size_t skip_splices(const char *bytes, size_t at) {
    while (bytes[at] == '\\') {
        const size_t end = at + 1 + strspn(bytes + at + 1, " \t");
        if (!is_line_end(bytes[end])) break;
        at = end + (bytes[end] == '\r' && bytes[end + 1] == '\n' ? 2 : 1);
    }
    return at;
}

static bool at_end(const Scanner *scanner) { return scanner->at >= scanner->length; }

static char peek(const Scanner *scanner) {
    if (at_end(scanner)) return '\0';
    return scanner->bytes[scanner->at];
}

static inline char advance(Scanner *scanner) {
    const char c = peek(scanner);
    if (at_end(scanner)) return c;
    scanner->consumed = scanner->at + 1;
    scanner->at = scanner->consumed;
    if (scanner->bytes[scanner->at] == '\\')
        scanner->at = skip_splices(scanner->bytes, scanner->at);
    return c;
}

// Over a run that holds no backslash.
static void advance_by(Scanner *scanner, size_t count) {
    if (!count || at_end(scanner)) return;
    const size_t left = scanner->length - scanner->at;
    scanner->at += (count < left ? count : left) - 1;
    advance(scanner);
}

static inline bool accept(Scanner *scanner, const char *expected) {
    if (peek(scanner) != *expected) return false;
    Scanner ahead = *scanner;
    for (; *expected; expected++) {
        if (advance(&ahead) != *expected) return false;
    }
    *scanner = ahead;
    return true;
}

// Adds the comment's words to `words`, where that is not null.
static bool scan_comment(Scanner *scanner, Text *words) {
    if (peek(scanner) != '/') return false;
    const bool is_block = accept(scanner, "/*");
    if (!is_block && !accept(scanner, "//")) return false;
    while (!at_end(scanner) && !(is_block ? accept(scanner, "*/") : is_line_end(peek(scanner)))) {
        const char c = advance(scanner);
        if (words) {
            text_add_bytes(words, &c, 1);
        } else if (c != '*' && !at_end(scanner)) {
            advance_by(scanner, strcspn(scanner->bytes + scanner->at, is_block ? "*\\" : "\r\n\\"));
        }
    }
    return true;
}

static bool is_plain_word_character(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

bool is_word_character(char c) {
    return is_plain_word_character(c) || c == '$' || c == '\\' || (unsigned char)c >= 0x80;
}

static void scan_word(Scanner *scanner) {
    size_t plain = 0;
    while (is_plain_word_character(scanner->bytes[scanner->at + plain])) plain++;
    advance_by(scanner, plain);
    while (is_word_character(peek(scanner))) advance(scanner);
}

static void scan_quoted(Scanner *scanner) {
    const char quote = advance(scanner);
    while (!at_end(scanner) && !is_line_end(peek(scanner))) {
        const char c = advance(scanner);
        if (c == quote) return;
        if (c == '\\') advance(scanner);
    }
}

// As in GNU C's R"end(text)end". Returns false, and takes nothing, if it is none.
static bool scan_raw_string(Scanner *scanner) {
    const char *delimiter = scanner->bytes + scanner->at + 1;
    const size_t length = strcspn(delimiter, "()\\\" \t\r\n");
    if (delimiter[length] != '(') return false;
    const char *end = strstr(delimiter + length, format(")%.*s\"", (int)length, delimiter));
    if (!end || (size_t)(end - scanner->bytes) + length + 2 > scanner->length) return false;
    scanner->at = (size_t)(end - scanner->bytes) + length + 1;
    advance(scanner);
    return true;
}

static void scan_number(Scanner *scanner) {
    for (char last = advance(scanner);; last = advance(scanner)) {
        const char c = peek(scanner);
        const bool is_sign = (c == '+' || c == '-') && strchr("eEpP", last);
        const bool is_separator =
            c == '\'' && isalnum((unsigned char)scanner->bytes[scanner->at + 1]);
        if (!is_word_character(c) && c != '.' && !is_sign && !is_separator) return;
    }
}

// Returns its usual spelling, or null where that is the one character.
static const char *scan_punctuator(Scanner *scanner) {
    static const char *const digraphs[][2] = {{"%:%:", "##"}, {"%:", "#"}, {"<%", "{"},
                                              {"%>", "}"},    {"<:", "["}, {":>", "]"}};
    static const char *const long_ones[] = {"<<=", ">>=", "...", "->", "++", "--", "<<", ">>",
                                            "<=",  ">=",  "==",  "!=", "&&", "||", "+=", "-=",
                                            "*=",  "/=",  "%=",  "&=", "|=", "^=", "##"};
    static const char *const lone_ones[] = {['('] = "(", [')'] = ")", [','] = ",", [';'] = ";",
                                            ['['] = "[", [']'] = "]", ['{'] = "{", ['}'] = "}"};
    const size_t first = (unsigned char)peek(scanner);
    if (first < COUNT_OF(lone_ones) && lone_ones[first]) {
        advance(scanner);
        return lone_ones[first];
    }
    for (size_t i = 0; i < COUNT_OF(digraphs); i++) {
        if (accept(scanner, digraphs[i][0])) return digraphs[i][1];
    }
    for (size_t i = 0; i < COUNT_OF(long_ones); i++) {
        if (accept(scanner, long_ones[i])) return long_ones[i];
    }
    advance(scanner);
    return NULL;
}

static const char *spelling(const Scanner *scanner, size_t start) {
    const size_t length = scanner->consumed - start;
    if (!memchr(scanner->bytes + start, '\\', length)) {
        if (length > LONGEST_SHARED_SPELLING) return copy_bytes(scanner->bytes + start, length);
        char word[LONGEST_SHARED_SPELLING + 1];
        memcpy(word, scanner->bytes + start, length);
        word[length] = '\0';
        return lasting_string(word);
    }
    Text text = {0};
    for (size_t at = start; at < scanner->consumed; at = skip_splices(scanner->bytes, at + 1)) {
        text_add_bytes(&text, scanner->bytes + at, 1);
    }
    return text_string(&text);
}

static bool is_quote(char c) { return c == '"' || c == '\''; }

static void scan_token(Scanner *scanner, Token *token) {
    const size_t start = scanner->at;
    const char first = peek(scanner);
    if (isdigit((unsigned char)first) ||
        (first == '.' && isdigit((unsigned char)scanner->bytes[start + 1]))) {
        token->kind = TOKEN_NUMBER;
        scan_number(scanner);
    } else if (is_word_character(first) || is_quote(first)) {
        token->kind = TOKEN_WORD;
        scan_word(scanner);
        if (peek(scanner) == '"' && !is_quote(first) &&
            is_one_of(spelling(scanner, start), "R LR uR UR u8R") && scan_raw_string(scanner)) {
            token->kind = TOKEN_QUOTED;
            token->text = copy_bytes(scanner->bytes + start, scanner->consumed - start);
        } else if (is_quote(peek(scanner)) &&
                   (is_quote(first) || is_one_of(spelling(scanner, start), "L u U u8"))) {
            token->kind = TOKEN_QUOTED;
            scan_quoted(scanner);
        }
    } else {
        token->kind = TOKEN_PUNCTUATOR;
        token->text = scan_punctuator(scanner);
    }
    token->range = (Range){start, scanner->consumed};
    if (!token->text) token->text = spelling(scanner, start);
}

static bool next_token(Scanner *scanner, Token *token) {
    while (!at_end(scanner)) {
        const char c = peek(scanner);
        if (c == ' ' || !c || (c >= '\t' && c <= '\r')) {
            token->starts_line = is_line_end(advance(scanner)) || token->starts_line;
        } else if (!scan_comment(scanner, NULL)) {
            scan_token(scanner, token);
            return true;
        }
        token->follows_space = true;
    }
    return false;
}

// A list that grows in the arena would leave as much again behind.
static Tokens many_tokens(Scanner *scanner) {
    Tokens tokens = {0};
    for (Token token = {.starts_line = true}; next_token(scanner, &token); token = (Token){0}) {
        if (tokens.count == tokens.capacity) {
            tokens.capacity += scanner->length / 8;
            tokens.items = resized_block(tokens.items, tokens.capacity * sizeof(Token));
        }
        tokens.items[tokens.count++] = token;
    }
    if (!tokens.count) return tokens;
    tokens.capacity = tokens.count;
    tokens.items = resized_block(tokens.items, tokens.count * sizeof(Token));
    on_arena_freed(free, tokens.items);
    return tokens;
}

Tokens tokenize(const char *bytes, size_t length) {
    const size_t mark = byte_order_mark(bytes);
    Scanner scanner = {.bytes = bytes, .at = skip_splices(bytes, mark), .length = length};
    if (length > LARGE_TEXT) return many_tokens(&scanner);
    Tokens tokens = {0};
    for (Token token = {.starts_line = true}; next_token(&scanner, &token); token = (Token){0})
        PUSH(tokens, token);
    return tokens;
}

size_t token_at(Tokens tokens, size_t offset) {
    size_t low = 0;
    size_t high = tokens.count;
    while (low < high) {
        const size_t middle = low + ((high - low) / 2);
        if (tokens.items[middle].range.start < offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

const char *tokens_text(Tokens tokens) {
    Text text = {0};
    EACH (token, tokens) {
        if (token_index && token.follows_space) text_add(&text, " ");
        text_add(&text, token.text);
    }
    return text_string(&text);
}

bool is_only_fallthrough(Tokens tokens) {
    EACH (token, tokens) {
        if (!is_one_of(token.text, "__attribute__ fallthrough __fallthrough__ gnu ( ) [ ] : ;"))
            return false;
    }
    return true;
}

Strings comments_in(const char *bytes, Range range) {
    Scanner scanner = {.bytes = bytes, .at = range.start, .length = range.end};
    Strings comments = {0};
    while (!at_end(&scanner)) {
        Text words = {0};
        if (scan_comment(&scanner, &words)) {
            PUSH(comments, text_string(&words));
        } else {
            advance(&scanner);
        }
    }
    return comments;
}

unsigned count_line_ends(const char *bytes, size_t length) {
    unsigned count = 0;
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] == '\n' || (bytes[i] == '\r' && bytes[i + 1] != '\n')) count++;
    }
    return count;
}

bool range_contains(Range outer, Range inner) {
    return outer.start <= inner.start && inner.end <= outer.end;
}

bool is_header_operand(Tokens tokens, size_t at) {
    if (at < 2) return false;
    const Token first = tokens.items[at - 2];
    const char *second = tokens.items[at - 1].text;
    if (first.starts_line && same(first.text, "#"))
        return is_one_of(second, "include import embed");
    if (same(first.text, "GCC")) return same(second, "dependency");
    return is_one_of(first.text, "__has_include __has_embed") && same(second, "(");
}
