# SPDX-License-Identifier: GPL-2.0-only
#
# The private library of the tools. A tool's Makefile includes this file,
# compiles $(LIB_SOURCES) with its own sources and $(LIB_CFLAGS), links with
# $(LIB_LDFLAGS) and $(LIB_LIBS), and depends on $(LIB_DEPENDS).
#
#   base/      errors, small files and the clock
#   text/      words, numbers, colours and lists of pixels, as people type them
#   strip/     finding a strip; its attributes, frames, LEDs and claims
#   settings/  the settings' values, how they are applied, and their file
#   effects/   effects as functions of time, and colours that are dimmed or mixed
#   attach/    making a strip of a spidev device, and changing a strip's parameters
#
# The library never prints, exits or installs a signal handler, and it has no
# state of its own. base/error.h tells how it reports a failure.
#
# It leaves no objects behind, so tools can be built side by side with different
# compilers. This file is not named Makefile, which would make the folder a tool.

LIB := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
LIB_UAPI := $(LIB)/../../include/uapi

LIB_SOURCES := $(sort $(wildcard $(LIB)/*/*.c))
LIB_DEPENDS := $(LIB_SOURCES) $(wildcard $(LIB)/*/*.h $(LIB_UAPI)/linux/*.h) $(LIB)/lib.mk
LIB_CFLAGS := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Wall -Wextra \
	-ffunction-sections -I$(LIB) -I$(LIB_UAPI)
# Leaves out the functions that a tool does not call.
LIB_LDFLAGS := -Wl,--gc-sections
LIB_LIBS := -lm
