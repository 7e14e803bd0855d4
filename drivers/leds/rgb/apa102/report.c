// SPDX-License-Identifier: GPL-2.0-only
/* What the log says about a strip that has been bound */

#include <linux/property.h>
#include <linux/spi/spi.h>

#include "report.h"

/* A slower clock was probably meant in kHz or MHz. */
#define APA102_LIKELY_HZ	50000

/* A boot loader drops an overlay parameter that it cannot read, and only this line shows it. */
static void apa102_log_strip(struct spi_device *spi, const char *name,
			     const struct apa102_config *config)
{
	u32 limit_ma = config->settings[APA102_LIMIT_MA], leds = config->chain.leds;
	u32 feeds = config->chain.feed_count;

	if (limit_ma)
		dev_info(&spi->dev, "%s: %u LEDs at %u Hz, current limit %u mA\n",
			 name, leds, config->speed_hz, limit_ma);
	else
		dev_info(&spi->dev, "%s: %u LEDs at %u Hz, no current limit%s\n",
			 name, leds, config->speed_hz, feeds ? " for the whole chain" : "");
	if (feeds)
		dev_info(&spi->dev, "%s: feeds with their own current limit: %u\n", name, feeds);
}

/* The other devices may not be registered yet, so this looks for their nodes. */
static void apa102_log_shared_bus(struct spi_device *spi)
{
	struct fwnode_handle *own = dev_fwnode(&spi->dev), *bus = fwnode_get_parent(own), *other;
	u32 select;

	fwnode_for_each_available_child_node(bus, other)
		if (other != own && !fwnode_property_read_u32(other, "reg", &select))
			dev_warn(&spi->dev, "%s.%u shares this bus: the LEDs take its traffic as pixels, past the current limit\n",
				 dev_name(&spi->controller->dev), select);
	fwnode_handle_put(bus);
}

void apa102_report(struct spi_device *spi, const char *name, const struct apa102_config *config)
{
	struct device *dev = &spi->dev;

	apa102_log_strip(spi, name, config);
	apa102_log_shared_bus(spi);

	if (config->asked_hz < APA102_LIKELY_HZ)
		dev_warn(dev, "spi-max-frequency (speed=) is only %u Hz: the unit is Hz, so 8 MHz is 8000000\n",
			 config->asked_hz);
	if (config->asked_hz < config->speed_hz)
		dev_warn(dev, "the clock is raised to %u Hz, the controller's minimum, from %u Hz\n",
			 config->speed_hz, config->asked_hz);
	if (!config->class_leds_given && config->class_leds < config->shape.pixels)
		dev_info(dev, "%u of %u pixels are LED class devices; apa,class-leds sets how many\n",
			 config->class_leds, config->shape.pixels);
}
