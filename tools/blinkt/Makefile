# SPDX-License-Identifier: GPL-2.0-only

PREFIX ?= /usr/local
# Kept off Python's own path, where it would clash with Pimoroni's package
BLINKTDIR ?= $(PREFIX)/share/leds-apa102/python

# blinkt gets its own copy of leds_apa102. Its scripts often run in a virtual
# environment, which sees this folder through PYTHONPATH but not the system's.
MODULE = --no-print-directory -C ../python PYTHONDIR="$(BLINKTDIR)"

.PHONY: all install uninstall clean

all:
	@:

install:
	install -D -m 644 blinkt.py "$(DESTDIR)$(BLINKTDIR)/blinkt.py"
	$(MAKE) $(MODULE) install

uninstall:
	$(MAKE) $(MODULE) uninstall
	rm -f "$(DESTDIR)$(BLINKTDIR)/blinkt.py"
	rm -rf "$(DESTDIR)$(BLINKTDIR)/__pycache__"

clean:
	rm -rf __pycache__
