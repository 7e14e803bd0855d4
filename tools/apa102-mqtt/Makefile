# SPDX-License-Identifier: GPL-2.0-only

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
UNITDIR ?= $(PREFIX)/lib/systemd/system

TOOL = apa102-mqtt
SOURCES = $(sort $(wildcard *.c */*.c))

include ../lib/lib.mk

PACKAGES := $(call usable,libmosquitto libcjson openssl,mosquitto_lib_init)
MQTT_CFLAGS := $(call package,--cflags,$(PACKAGES))
TOOL_CFLAGS = -Wno-unused-parameter $(MQTT_CFLAGS)
TOOL_LIBS := $(call package,--libs,$(PACKAGES)) -lanl

PROGRAM = $(DESTDIR)$(BINDIR)/apa102-mqtt
MANUAL = $(DESTDIR)$(MANDIR)/man1/apa102-mqtt.1
UNIT = $(DESTDIR)$(UNITDIR)/apa102-mqtt.service

.PHONY: all install uninstall

ifneq ($(PACKAGES),)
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
