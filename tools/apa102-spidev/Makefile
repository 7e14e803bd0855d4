# SPDX-License-Identifier: GPL-2.0-only

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
UNITDIR ?= $(PREFIX)/lib/systemd/system

TOOL = apa102-spidev
SOURCES = $(sort $(wildcard *.c))

include ../lib/lib.mk

STATIC = $(filter -static -static-pie,$(LDFLAGS))
fuse = $(shell $(PKG_CONFIG) $(if $(STATIC),--static) $1 fuse3 2>/dev/null)
FUSE_CFLAGS := $(call fuse,--cflags)
FUSE_LIBS := $(call fuse,--libs)
# A static link warns about dlopen() in libfuse, which CUSE never calls.
NO_DLOPEN = -Wl,--wrap=dlopen,--defsym=__wrap_dlopen=abort

TOOL_CFLAGS = -Wno-unused-parameter -DFUSE_USE_VERSION=31 $(FUSE_CFLAGS)
TOOL_LIBS = $(if $(STATIC),$(NO_DLOPEN)) $(FUSE_LIBS)

# Try to link: pkg-config may have found the host's library for a cross compiler.
HAVE_FUSE := $(if $(FUSE_LIBS),$(shell \
	echo 'int fuse_version(void); int main(void) { return fuse_version(); }' | \
	$(CC) $(CFLAGS) $(LDFLAGS) -o /dev/null -xc - $(FUSE_LIBS) 2>/dev/null && echo yes))

PROGRAM = $(DESTDIR)$(BINDIR)/apa102-spidev
MANUAL = $(DESTDIR)$(MANDIR)/man1/apa102-spidev.1
UNIT = $(DESTDIR)$(UNITDIR)/apa102-spidev.service

.PHONY: all install uninstall

ifeq ($(HAVE_FUSE),yes)
all: apa102-spidev

install: apa102-spidev
	install -D -m 755 apa102-spidev "$(PROGRAM)"
	install -D -m 644 apa102-spidev.1 "$(MANUAL)"
	install -D -m 644 apa102-spidev.service "$(UNIT)"
	sed -i 's|^ExecStart=/usr/bin/|ExecStart=$(BINDIR)/|' "$(UNIT)"
else
all install:
	@echo "Leaving out apa102-spidev: pkg-config finds no fuse3 for $(CC)."
	@echo "To get it: sudo apt install pkgconf libfuse3-dev"
	@echo "For a cross compiler, add its architecture to each, as in pkgconf:arm64."
endif

uninstall:
	rm -f "$(PROGRAM)" "$(MANUAL)" "$(UNIT)"
