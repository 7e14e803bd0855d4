# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build
TOOLS := $(dir $(wildcard tools/*/Makefile))

# Debian's own Python: the one that sees the packages which the tests install
PYTHON := /usr/bin/python3
SUDO = $(if $(filter 0,$(shell id -u)),,sudo)
TESTING = $(PYTHON) -B tools/testing/run.py

.PHONY: all modules headers-check tools clean host-check check test kunit demo bench lint

all: modules

# ARCH and CROSS_COMPILE reach kbuild by themselves.
modules: headers-check
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

headers-check:
	@test -f $(KDIR)/Makefile || { \
		echo "No kernel headers in $(KDIR)."; \
		echo "Install them (sudo apt install linux-headers-$$(uname -r)),"; \
		echo "or name their folder: make KDIR=..."; exit 1; } >&2

tools:
	for tool in $(TOOLS); do $(MAKE) -C $$tool || exit; done

clean::
	if test -f $(KDIR)/Makefile; then $(MAKE) -C $(KDIR) M=$(CURDIR) clean; fi
	for tool in $(TOOLS); do $(MAKE) -C $$tool clean || exit; done

# ARGS goes to the program: make test ARGS="-k heartbeat"
check test kunit lint: $(PYTHON)
	@$(TESTING) $@ $(ARGS)

demo: $(PYTHON)
	@$(TESTING) demo $(if $(PANEL),--panel "$(PANEL)") \
		$(if $(SHAPE),--shape "$(SHAPE)") \
		$(if $(LEDMAP),--ledmap "$(LEDMAP)") \
		$(if $(filter-out 0 n no off,$(SPIDEV)),--spidev) \
		$(if $(PICTURE),--picture "$(PICTURE)")

bench: $(PYTHON)
	@$(TESTING) $@

host-check:
	@tools/testing/runners/check-host.sh "make $(MAKECMDGOALS)"

$(PYTHON): | host-check
	@SUDO="$(SUDO)" tools/testing/harness/apt-install.sh python3

include packaging/targets.mk
