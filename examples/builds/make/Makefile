# PKG_CONFIG_PATH=PREFIX/lib/pkgconfig make && ./tree
HBGEN := $(shell pkg-config --variable=hbgen hbgen)
CFLAGS ?= -O2
# -iquote lets a generated file find the headers beside its source.
override CPPFLAGS += $(shell pkg-config --cflags hbgen) -iquote ../src
override LDFLAGS += -Wl,-rpath,$(shell pkg-config --variable=libdir hbgen)
override LDLIBS += $(shell pkg-config --libs hbgen)
vpath %.c ../src

tree: main.o sum_hb.o
	$(CC) $(LDFLAGS) $^ $(LDLIBS) -o $@

# The depfile names the object too: a changed header must both regenerate and recompile. Its own
# name is not sum_hb.d, which a compiler writes under -MMD.
%_hb.c: %.c $(HBGEN)
	$(HBGEN) $< -o $@ -MF $@.d -MP -MT $@ -MT $*_hb.o -- $(CPPFLAGS) $(CFLAGS)

main.o: ../src/tree.h

clean:
	$(RM) tree *.o *.d *_hb.c

.PHONY: clean
.PRECIOUS: %_hb.c
-include $(wildcard *.d)
