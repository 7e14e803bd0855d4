# SPDX-License-Identifier: GPL-2.0-only

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
UNITDIR ?= $(PREFIX)/lib/systemd/system

TOOL = apa102-spidev
SOURCES = $(sort $(wildcard *.c))

include ../lib/lib.mk

FUSE := $(call usable,fuse3,fuse_version)
# A static link warns about dlopen() in libfuse, which CUSE never calls.
NO_DLOPEN = -Wl,--wrap=dlopen,--defsym=__wrap_dlopen=abort

TOOL_CFLAGS := -Wno-unused-parameter -DFUSE_USE_VERSION=31 $(call package,--cflags,$(FUSE))
TOOL_LIBS := $(if $(STATIC),$(NO_DLOPEN)) $(call package,--libs,$(FUSE))

PROGRAM = $(DESTDIR)$(BINDIR)/apa102-spidev
MANUAL = $(DESTDIR)$(MANDIR)/man1/apa102-spidev.1
UNIT = $(DESTDIR)$(UNITDIR)/apa102-spidev.service

.PHONY: all install uninstall

ifneq ($(FUSE),)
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
