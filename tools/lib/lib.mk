# SPDX-License-Identifier: GPL-2.0-only
#
# The private library of the tools, and the rules that build a tool with it.
#
#   base/      errors, small files, locks, the clock and signals
#   text/      words, numbers, colours and lists of pixels, as people type them
#   usage/     a table of options: reading it, --help and the manual page
#   strip/     finding a strip; its attributes, frames, LEDs and claims
#   settings/  the settings' values, how they are applied, and their file
#   limit/     what protects a strip, now and after the next boot
#   effects/   effects as functions of time, and colours that are dimmed or mixed
#   lamp/      the picture that off remembers and on brings back, and its file
#   light/     what each light is doing, and how a service draws it
#   attach/    making a strip of a spidev device, and changing a strip's parameters
#
# The library never prints or exits. Apart from base/event.c, it installs no signal
# handler and has no state of its own. base/error.h tells how it reports a failure.
#
# A tool's Makefile sets TOOL, the program's name, and SOURCES, and then includes
# this file. It may also set TOOL_CFLAGS and TOOL_LIBS, before or after. Its own
# targets "all" and "install" depend on $(TOOL); "clean" and "reference" are here.
#
# Each tool keeps its own objects of the library, so tools can be built side by
# side with different compilers. This file is not named Makefile, which would
# make the folder a tool.

LIB := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
LIB_UAPI := $(LIB)/../../include/uapi

LIB_SOURCES := $(sort $(wildcard $(LIB)/*/*.c))
LIB_CFLAGS := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Wall -Wextra \
	-ffunction-sections -I$(LIB) -I$(LIB_UAPI)
# Leaves out the functions that a tool does not call.
LIB_LDFLAGS := -Wl,--gc-sections
LIB_LIBS := -lm

CFLAGS ?= -O2 -g
# For a cross compiler, use the pkg-config of its target.
PKG_CONFIG ?= $(shell command -v "$$($(CC) -dumpmachine)-pkg-config" || echo pkg-config)
STATIC = $(filter -static -static-pie,$(LDFLAGS))
# The answer of pkg-config to the option $1, for the packages $2
package = $(shell $(PKG_CONFIG) $(if $(STATIC),--static) $1 $2 2>/dev/null)
# Gives the packages $1 if a program that calls the function $2 links with them.
# pkg-config may have found the host's libraries for a cross compiler, or have
# no static ones.
usable = $(shell echo 'int $2(void); int main(void) { return $2(); }' | \
	$(CC) $(CFLAGS) $(LDFLAGS) -o /dev/null -xc - $(call package,--libs,$1) 2>/dev/null && \
	echo $1)

BUILD := .build
OBJECTS := $(SOURCES:%.c=$(BUILD)/tool/%.o) $(LIB_SOURCES:$(LIB)/%.c=$(BUILD)/lib/%.o)

# The files that hold the values which these variables had in the last build
last = $(addprefix $(BUILD)/last/,$1)
CHOICES := CC CPPFLAGS CFLAGS LDFLAGS LDLIBS PKG_CONFIG

# A plain "make install" installs what was built. Without this, it would replace
# a cross-compiled program with one for this machine.
ifeq ($(MAKECMDGOALS),install)
ifeq ($(findstring command line,$(foreach name,$(CHOICES),$(origin $(name)))),)
$(foreach file,$(wildcard $(call last,$(CHOICES))), \
	$(eval $(notdir $(file)) := $$(shell cat $(file))))
endif
endif

.DEFAULT_GOAL := all
.PHONY: clean reference FORCE
.DELETE_ON_ERROR:

$(TOOL): $(OBJECTS) $(call last,$(CHOICES) OBJECTS TOOL_LIBS)
	$(CC) $(CFLAGS) $(LIB_LDFLAGS) $(LDFLAGS) -o $@ $(OBJECTS) \
		$(TOOL_LIBS) $(LIB_LIBS) $(LDLIBS)

$(OBJECTS): $(LIB)/lib.mk $(call last,CC CPPFLAGS CFLAGS)

$(BUILD)/tool/%.o: %.c $(call last,TOOL_CFLAGS)
	@mkdir -p $(@D)
	$(CC) $(LIB_CFLAGS) -I. $(TOOL_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MD -MP -c -o $@ $<

$(BUILD)/lib/%.o: $(LIB)/%.c
	@mkdir -p $(@D)
	$(CC) $(LIB_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MD -MP -c -o $@ $<

# Such a file is written only when the value changes, and then causes a rebuild.
$(call last,$(CHOICES) OBJECTS TOOL_CFLAGS TOOL_LIBS): FORCE
	@value='$(subst ','\'',$($(@F)))'; test -f $@ && test "$$(cat $@)" = "$$value" || \
		{ mkdir -p $(@D) && printf '%s\n' "$$value" > $@; }

# The manual page and the completion list the options, in lines that the program
# prints. They are committed, as a cross-compiled program cannot be run here.
reference: $(TOOL)
	for file in $(wildcard $(TOOL).1 $(TOOL).bash); do \
		./$(TOOL) --reference $${file##*.} > $(BUILD)/reference && \
		sed -i -e '/BEGIN GENERATED/,/END GENERATED/{/ GENERATED/!d}' \
			-e '/BEGIN GENERATED/r $(BUILD)/reference' $$file || exit; \
	done

clean:
	rm -rf $(TOOL) $(BUILD)

-include $(wildcard $(OBJECTS:.o=.d))
