# SPDX-License-Identifier: GPL-2.0-only

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions
UNITDIR ?= $(PREFIX)/lib/systemd/system
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d

TOOL = apa102ctl
SOURCES = $(sort $(wildcard *.c */*.c))

include ../lib/lib.mk

# Compressed .fseq shows need libzstd or zlib. Each is used if it is there.
ZSTD := $(call usable,libzstd,ZSTD_DCtx_setParameter)
ZLIB := $(call usable,zlib,inflate)
TOOL_LIBS := $(call package,--libs,$(ZSTD) $(ZLIB))

$(BUILD)/tool/media/unpack.o: $(call last,TOOL_LIBS)
$(BUILD)/tool/media/unpack.o: private TOOL_CFLAGS += $(if $(ZSTD),-DHAVE_ZSTD) \
	$(if $(ZLIB),-DHAVE_ZLIB) $(call package,--cflags,$(ZSTD) $(ZLIB))

.PHONY: all install uninstall

all: apa102ctl

install: apa102ctl
	install -D -m 755 apa102ctl "$(DESTDIR)$(BINDIR)/apa102ctl"
	install -D -m 644 apa102ctl.1 "$(DESTDIR)$(MANDIR)/man1/apa102ctl.1"
	install -D -m 644 apa102ctl.bash "$(DESTDIR)$(COMPLETIONDIR)/apa102ctl"
	install -D -m 644 apa102-ddp.service "$(DESTDIR)$(UNITDIR)/apa102-ddp.service"
	install -D -m 644 apa102-remember.service "$(DESTDIR)$(UNITDIR)/apa102-remember.service"
	install -D -m 644 59-apa102ctl.rules "$(DESTDIR)$(UDEVDIR)/59-apa102ctl.rules"
	sed -i 's|/usr/bin/apa102ctl|$(BINDIR)/apa102ctl|' \
		"$(DESTDIR)$(UNITDIR)/apa102-ddp.service" \
		"$(DESTDIR)$(UNITDIR)/apa102-remember.service" \
		"$(DESTDIR)$(UDEVDIR)/59-apa102ctl.rules"

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/apa102ctl" \
		"$(DESTDIR)$(MANDIR)/man1/apa102ctl.1" \
		"$(DESTDIR)$(COMPLETIONDIR)/apa102ctl" \
		"$(DESTDIR)$(UNITDIR)/apa102-ddp.service" \
		"$(DESTDIR)$(UNITDIR)/apa102-remember.service" \
		"$(DESTDIR)$(UDEVDIR)/59-apa102ctl.rules"
