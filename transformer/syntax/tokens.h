// Preprocessing tokens. libclang's tree says what the code means; these say how it was written.
#ifndef HBGEN_TOKENS_H
#define HBGEN_TOKENS_H

#include "support/list.h"

#include <stdbool.h>

// Byte offsets in the file; `end` is one past.
typedef struct {
    size_t start, end;
} Range;
typedef LIST(Range) Ranges;

typedef enum { TOKEN_WORD, TOKEN_NUMBER, TOKEN_QUOTED, TOKEN_PUNCTUATOR } TokenKind;

typedef struct {
    TokenKind kind;
    bool follows_space, starts_line;
    const char *text; // without backslash-newlines, and with digraphs spelled the usual way
    Range range;
} Token;
typedef LIST(Token) Tokens;

// `bytes` ends in a NUL.
Tokens tokenize(const char *bytes, size_t length);
// The index of the first token that starts at or after `offset`.
size_t token_at(Tokens tokens, size_t offset);
// On one line, with a space wherever there was any.
const char *tokens_text(Tokens tokens);
// The comments in a stretch that holds nothing else, each without its delimiters.
Strings comments_in(const char *bytes, Range range);
// Counts LF, CRLF and a lone CR alike.
unsigned count_line_ends(const char *bytes, size_t length);

// Whether the tokens are none, or an attribute that says that a case falls through.
bool is_only_fallthrough(Tokens tokens);
// Whether token `at` names a file, for #include or its kin.
bool is_header_operand(Tokens tokens, size_t at);
bool is_word_character(char c);
bool range_contains(Range outer, Range inner);

#endif
