// libclang is loaded by the first call of one of its functions. Loading it takes longer than
// compiling a small file, and most commands under --cc never need it.
#ifndef HBGEN_LIBCLANG_H
#define HBGEN_LIBCLANG_H

typedef void LibclangFunction(void);

// Fills `*slot` if it is empty, and returns it. A failure ends the run.
LibclangFunction *libclang_function(LibclangFunction **slot, const char *name);

#endif
