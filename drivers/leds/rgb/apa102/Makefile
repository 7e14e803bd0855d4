# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_LEDS_APA102) += leds-apa102.o

leds-apa102-y := main.o bus.o children.o color.o compose.o config.o encode.o format.o \
		 gamma.o layout.o led.o ledger.o leds.o limit.o name.o pace.o parse.o \
		 plane.o property.o render.o report.o resend.o sender.o shape.o stack.o \
		 strip.o supply.o worker.o
leds-apa102-$(CONFIG_LEDS_APA102_FRAMES) += chardev.o draft.o meter.o sysfs.o writer.o
leds-apa102-$(CONFIG_LEDS_APA102_ATTACH) += attach.o description.o
