/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading the pixels, the layers and the current, without holding up the writers */

#ifndef APA102_METER_H
#define APA102_METER_H

#include "strip.h"

struct apa102_meter;

struct apa102_meter *devm_apa102_meter_alloc(struct device *dev, struct apa102_strip *strip,
					     const struct apa102_chain *chain);
int apa102_meter_frame(struct apa102_meter *meter, size_t offset, size_t len, u8 *data);
int apa102_meter_shown(struct apa102_meter *meter, size_t offset, size_t len, u8 *data);
int apa102_meter_layers(struct apa102_meter *meter, u8 *priorities);
int apa102_meter_current(struct apa102_meter *meter, u64 *milliamp, u64 *feed_ma);

#endif
