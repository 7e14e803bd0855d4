# SPDX-License-Identifier: GPL-2.0-only

# The one folder that every version of Debian's and Ubuntu's Python searches.
# Theirs under /usr/local have the version in their name, so a module there is
# lost when the system is upgraded. On other systems, Python is asked.
ifneq ($(wildcard /etc/debian_version),)
PYTHONDIR ?= /usr/lib/python3/dist-packages
else
PYTHONDIR ?= $(shell python3 -I -c 'import site; print(site.getsitepackages()[0])' 2>/dev/null)
endif

FILES := $(wildcard leds_apa102/*.py) leds_apa102/py.typed
TARGET = $(DESTDIR)$(PYTHONDIR)/leds_apa102

.PHONY: all install uninstall clean

all:
	@:

ifeq ($(PYTHONDIR),)
install uninstall:
	@echo "No python3, so the module leds_apa102 is left out." >&2
else
install:
	install -D -m 644 -t "$(TARGET)" $(FILES)

# An empty folder would still be imported, as a package with nothing in it.
uninstall:
	for file in $(notdir $(FILES)); do rm -f "$(TARGET)/$$file"; done
	rm -rf "$(TARGET)/__pycache__"
	if test -d "$(TARGET)"; then rmdir --ignore-fail-on-non-empty "$(TARGET)"; fi
endif

clean:
	rm -rf __pycache__ leds_apa102/__pycache__
