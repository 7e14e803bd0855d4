# SPDX-License-Identifier: GPL-2.0-only

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
DTSDIR ?= $(PREFIX)/share/apa102-ledmap

# --overlay compiles apa102.dts with the map added, so install that source too.
# The program's modules go into the same folder.
DTS = ../../dts/apa102.dts $(wildcard ../../dts/*.dtsi)
MAINLINE = $(wildcard ../../dts/mainline/*.dtsi)

.PHONY: all install uninstall clean

all clean:

install:
	install -D -m 755 apa102-ledmap "$(DESTDIR)$(BINDIR)/apa102-ledmap"
	install -D -m 644 apa102-ledmap.1 "$(DESTDIR)$(MANDIR)/man1/apa102-ledmap.1"
	install -D -m 644 -t "$(DESTDIR)$(DTSDIR)" $(DTS)
	install -D -m 644 -t "$(DESTDIR)$(DTSDIR)/mainline" $(MAINLINE)
	install -D -m 644 -t "$(DESTDIR)$(DTSDIR)/ledmap" ledmap/*.py
	dts=$$(realpath --relative-to="$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(DTSDIR)") && \
	sed -i "s|^\([A-Z]*_FOLDER\) = .*|\1 = \"$$dts\"|" \
		"$(DESTDIR)$(BINDIR)/apa102-ledmap"

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/apa102-ledmap" \
		"$(DESTDIR)$(MANDIR)/man1/apa102-ledmap.1" \
		"$(DESTDIR)$(DTSDIR)"/apa102.dts "$(DESTDIR)$(DTSDIR)"/*.dtsi
	rm -rf "$(DESTDIR)$(DTSDIR)/mainline" "$(DESTDIR)$(DTSDIR)/ledmap"
	if test -d "$(DESTDIR)$(DTSDIR)"; then \
		rmdir --ignore-fail-on-non-empty "$(DESTDIR)$(DTSDIR)"; fi
