// The ways to compile a file that nobody tells hbgen about: gcc or clang and its version, what that
// has built in, the standard, optimisation, NDEBUG. A build is one option from each choice.
//
// The C library's headers would break if libclang claimed to be gcc. So the macros that tell builds
// apart are disguised, in the user's files only, by the case of their first letter, and a build
// defines the disguised names.
#ifndef HBGEN_BUILDS_H
#define HBGEN_BUILDS_H

#include "views/slice.h"

typedef struct {
    const char *test;  // true at the top of a file for this option and all later ones
    const char *setup; // directives that make a parse follow it
    const char *flag;  // for that parse, or null
    unsigned distance; // from the build that hbgen was told about, under today's gcc or clang
    bool is_essential; // no guard would notice it
    bool is_clang, contradicts_clang;
} Option;
typedef LIST(Option) Choice;

typedef struct {
    LIST(Choice) choices; // only those that the slice asks about
    size_t count;         // of builds; in their numbers, the last choice varies fastest
    Strings disguised;    // the real names
    Text common;          // directives for every build
} Builds;

Builds builds_for(const Program *program, const Slice *slice);
const char *build_setup(const Builds *builds, size_t build);
Strings build_flags(const Builds *builds, size_t build);
unsigned build_distance(const Builds *builds, size_t build);
// The essential builds have hbgen's own flags, under either compiler, with assertions or without.
// This is the one with the same compiler and assertions.
size_t essential_build_near(const Builds *builds, size_t build);

// Both keep every offset.
const char *disguise(const Builds *builds, const char *text);
const char *undisguise(const Builds *builds, const char *text);

#endif
