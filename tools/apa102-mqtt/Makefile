# SPDX-License-Identifier: GPL-2.0-only

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
UNITDIR ?= $(PREFIX)/lib/systemd/system

TOOL = apa102-mqtt
SOURCES = $(sort $(wildcard *.c */*.c))

include ../lib/lib.mk

STATIC = $(filter -static -static-pie,$(LDFLAGS))
libraries = $(shell $(PKG_CONFIG) $(if $(STATIC),--static) $1 \
	libmosquitto libcjson openssl 2>/dev/null)
MQTT_CFLAGS := $(call libraries,--cflags)
TOOL_CFLAGS = -Wno-unused-parameter $(MQTT_CFLAGS)
TOOL_LIBS := $(call libraries,--libs)

# Try to link: pkg-config may have found the host's libraries for a cross compiler,
# and Debian has no static ones.
HAVE_LIBS := $(if $(TOOL_LIBS),$(shell \
	echo 'int mosquitto_lib_init(void); int main(void) { return mosquitto_lib_init(); }' | \
	$(CC) $(CFLAGS) $(LDFLAGS) -o /dev/null -xc - $(TOOL_LIBS) 2>/dev/null && echo yes))

PROGRAM = $(DESTDIR)$(BINDIR)/apa102-mqtt
MANUAL = $(DESTDIR)$(MANDIR)/man1/apa102-mqtt.1
UNIT = $(DESTDIR)$(UNITDIR)/apa102-mqtt.service

.PHONY: all install uninstall

ifeq ($(HAVE_LIBS),yes)
all: apa102-mqtt

install: apa102-mqtt
	install -D -m 755 apa102-mqtt "$(PROGRAM)"
	install -D -m 644 apa102-mqtt.1 "$(MANUAL)"
	install -D -m 644 apa102-mqtt.service "$(UNIT)"
	sed -i 's|^ExecStart=/usr/bin/|ExecStart=$(BINDIR)/|' "$(UNIT)"
else ifneq ($(STATIC),)
all install:
	@echo "Leaving out apa102-mqtt: there is no static libmosquitto or cJSON for $(CC)."
	@echo "To get it, build without -static."
else
all install:
	@echo "Leaving out apa102-mqtt: pkg-config finds no libmosquitto, cJSON or OpenSSL for $(CC)."
	@echo "To get it: sudo apt install pkgconf libmosquitto-dev libcjson-dev libssl-dev"
	@echo "For a cross compiler, add its architecture to each, as in pkgconf:arm64."
endif

uninstall:
	rm -f "$(PROGRAM)" "$(MANUAL)" "$(UNIT)"
