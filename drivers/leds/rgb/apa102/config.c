// SPDX-License-Identifier: GPL-2.0-only
/* A strip's properties, read and checked */

#include <linux/acpi.h>
#include <linux/ctype.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "config.h"
#include "property.h"

#define APA102_MAX_CURRENT		"apa,max-current-milliamp"
#define APA102_FEEDS			"apa,feeds"
/* The first LED, the last, and the limit */
#define APA102_FEED_CELLS		3

/* The clock that the maker advises for lighting; it suits a chain of any length. */
#define APA102_DEFAULT_HZ		2000000
#define APA102_DEFAULT_MICROAMP		20000
/* A longer wait would hold up the boot, and was probably meant in microseconds. */
#define APA102_MAX_POWER_ON_MS		5000
/* The LED core's time to register class devices grows with the square of their number. */
#define APA102_DEFAULT_CLASS_LEDS	4096U

static const char *apa102_read_label(struct apa102_reader *r)
{
	const char *label = apa102_read_string(r, "label"), *c;

	if (!label)
		return NULL;

	for (c = label; isascii(*c) && (isalnum(*c) || *c == '-' || *c == '_');)
		c++;

	if (*c || c - label > APA102_MAX_LABEL)
		apa102_refuse(r, "label",
			      "must be up to %d letters, digits, '-' and '_'",
			      APA102_MAX_LABEL);
	else if (!label[strspn(label, "0123456789")])
		apa102_refuse(r, "label", "must not be all digits");
	return label;
}

/* Users confuse this with the attribute "brightness", so the refusal tells them apart. */
static u32 apa102_read_global_brightness(struct apa102_reader *r)
{
	u32 value = apa102_read_u32(r, "apa,global-brightness", 0, U32_MAX, APA102_MAX_LEVEL);

	if (value > APA102_MAX_LEVEL)
		apa102_refuse(r, "apa,global-brightness",
			      "is %u, must be 0 to 31: an overlay's global_brightness= or brightness= sets the chips' 5-bit field; for 0 to 255, use the attribute brightness (apa102ctl brightness)",
			      value);
	return value;
}

static void apa102_read_settings(struct apa102_reader *r, const struct apa102_chain *chain,
				 u32 *settings)
{
	const char *order = apa102_read_string(r, "apa,color-order") ?:
			    apa102_order_names[apa102_chip_order(chain->chip)];

	settings[APA102_GAMMA] = APA102_NO_GAMMA;
	settings[APA102_WHITE_BALANCE] = APA102_RGB_MASK;
	settings[APA102_BRIGHTNESS] = U8_MAX;
	settings[APA102_ORDER] = apa102_choose(r, "apa,color-order", order, apa102_order_names,
					       APA102_ORDERS, "r, g and b in any order");
	settings[APA102_GLOBAL_BRIGHTNESS] = apa102_read_global_brightness(r);
}

static const struct apa102_chip *apa102_read_chip(struct apa102_reader *r)
{
	static const char *const names[] = { "newstar,hd108", "apa,apa102", "opsco,sk9822" };
	const char *name = apa102_read_string(r, "compatible") ?: "";

	if (apa102_choose(r, "compatible", name, names, ARRAY_SIZE(names), "one of the binding's"))
		return &apa102_chip_apa102;
	return &apa102_chip_hd108;
}

static void apa102_read_clock(struct apa102_reader *r, struct spi_device *spi,
			      struct apa102_config *config)
{
	u32 hz = APA102_DEFAULT_HZ, declared = 0;

	if (config->foreign) {
		hz = min_not_zero(hz, spi->max_speed_hz);
	} else if (has_acpi_companion(&spi->dev) && spi->max_speed_hz) {
		/* ACPI declares the highest clock in the device's resources. */
		declared = spi->max_speed_hz;
		hz = declared;
	}
	hz = apa102_read_u32(r, "spi-max-frequency", 1, U32_MAX, hz);

	config->asked_hz = min_not_zero(hz, declared);
	hz = min_not_zero(config->asked_hz, spi->controller->max_speed_hz);
	config->speed_hz = max(hz, spi->controller->min_speed_hz);
}

/* The limit in the device's own node stands for the wiring, so a description can only lower it. */
static void apa102_read_limit(struct apa102_reader *r, struct apa102_config *config)
{
	u32 least = config->chain.leds * APA102_IDLE_MA, initial = 0, own;

	config->ceiling_ma = apa102_read_u32(r, APA102_MAX_CURRENT, least, U32_MAX, 0);
	if (r->base && !fwnode_property_read_u32(r->base, APA102_MAX_CURRENT, &own) &&
	    (!config->ceiling_ma || config->ceiling_ma > own))
		apa102_refuse(r, APA102_MAX_CURRENT, "must stay within the device tree's %u", own);

	/* With this, a limit that the user had set holds from the first update after a change. */
	if (is_software_node(r->node))
		initial = apa102_read_u32(r, "apa,initial-current-milliamp", least, U32_MAX, 0);
	config->settings[APA102_LIMIT_MA] = min_not_zero(config->ceiling_ma, initial);
}

/* @cells are those of one feed. Its list begins with the chain's feed number @start. */
static void apa102_add_feed(struct apa102_reader *r, struct apa102_chain *chain, const u32 *cells,
			    unsigned int start)
{
	const struct apa102_feed *other, *end = chain->feeds + chain->feed_count;
	u32 first = cells[0], last = cells[1], limit_ma = cells[2];

	if (first > last || last >= chain->leds)
		apa102_refuse(r, APA102_FEEDS, "%u-%u must lie within the LEDs 0-%u", first, last,
			      chain->leds - 1);
	else if (limit_ma < (last - first + 1) * APA102_IDLE_MA)
		apa102_refuse(r, APA102_FEEDS, "%u-%u gives %u mA, less than its dark LEDs draw",
			      first, last, limit_ma);

	for (other = chain->feeds + start; other < end; other++)
		if (other->first <= last && first < other->end)
			apa102_refuse(r, APA102_FEEDS, "%u-%u overlaps %u-%u", first, last,
				      other->first, other->end - 1);
	chain->feeds[chain->feed_count++] = (struct apa102_feed) { first, last + 1, limit_ma };
}

/* Feeds stand for the wiring too, so each node's list holds, and none can be deleted. */
static void apa102_read_feeds(struct apa102_reader *r, struct fwnode_handle *node,
			      struct apa102_chain *chain)
{
	u32 cells[APA102_NODE_FEEDS * APA102_FEED_CELLS];
	unsigned int start = chain->feed_count;
	int i, count;

	if (!fwnode_property_present(node, APA102_FEEDS))
		return;

	count = apa102_count(node, APA102_FEEDS, DEV_PROP_U32);
	if (count < 1 || count > ARRAY_SIZE(cells) || count % APA102_FEED_CELLS ||
	    fwnode_property_read_u32_array(node, APA102_FEEDS, cells, count)) {
		apa102_refuse(r, APA102_FEEDS, "must be 1 to %d of <FIRST LAST MA>",
			      APA102_NODE_FEEDS);
		return;
	}
	for (i = 0; i < count; i += APA102_FEED_CELLS)
		apa102_add_feed(r, chain, cells + i, start);
}

/* Only the device's @own node can name a regulator. */
static u32 apa102_read_power_delay(struct apa102_reader *r, const char *property,
				   const struct fwnode_handle *own, u32 max)
{
	u32 ms = apa102_read_u32(r, property, 0, max, 0);

	if (ms && !fwnode_property_present(own, "vdd-supply"))
		apa102_refuse(r, property,
			      "needs a vdd-supply to switch, such as an overlay's power_pin");
	return ms;
}

/**
 * devm_apa102_config_read() - read and check a strip's properties
 * @owner: keeps what is allocated
 * @spi: the strip's device
 * @chip: the kind that it was matched as
 * @description: given at run time, or NULL. It overrides the device's own node if
 *	that describes a strip, and otherwise replaces it.
 * @config: zeroed, and kept for as long as @owner keeps the rest
 * @reason: as in &struct apa102_reader
 *
 * Return: 0, -EINVAL or -ENOMEM
 */
int devm_apa102_config_read(struct device *owner, struct spi_device *spi,
			    const struct apa102_chip *chip, struct fwnode_handle *description,
			    struct apa102_config *config, char *reason)
{
	struct fwnode_handle *own = dev_fwnode(&spi->dev);
	struct apa102_reader r = { .dev = owner, .node = description ?: own, .reason = reason };
	struct apa102_chain *chain = &config->chain;
	u32 pixels;

	config->foreign = description && !fwnode_property_present(own, "chain-length");
	if (description && !config->foreign)
		r.base = own;

	chain->chip = chip;
	if (fwnode_property_present(description, "compatible"))
		chain->chip = apa102_read_chip(&r);
	apa102_shape_read(&r, &config->shape, chain);
	pixels = config->shape.pixels;
	apa102_read_settings(&r, chain, config->settings);
	apa102_read_limit(&r, config);
	apa102_read_feeds(&r, r.base, chain);
	apa102_read_feeds(&r, r.node, chain);
	apa102_read_clock(&r, spi, config);

	chain->led_microamp = apa102_read_u32(&r, "led-max-microamp", 1, U32_MAX,
					      APA102_DEFAULT_MICROAMP);
	chain->whole_updates = apa102_read_flag(&r, "apa,no-partial-updates");
	config->label = apa102_read_label(&r);
	config->class_leds = apa102_read_u32(&r, "apa,class-leds", 0, pixels,
					     min(pixels, APA102_DEFAULT_CLASS_LEDS));
	config->class_leds_given = apa102_has(&r, "apa,class-leds");
	config->retain_shutdown = apa102_read_flag(&r, "retain-state-shutdown");
	config->retain_suspended = apa102_read_flag(&r, "retain-state-suspended");
	if (apa102_has(&r, "spi-lsb-first"))
		apa102_refuse(&r, "spi-lsb-first", "does not suit these chips");

	config->power_on_ms = apa102_read_power_delay(&r, "apa,power-on-delay-ms", own,
						      APA102_MAX_POWER_ON_MS);
	config->settings[APA102_POWER_OFF_MS] =
		apa102_read_power_delay(&r, "apa,power-off-delay-ms", own, INT_MAX);

	apa102_children_read(&r, &config->shape, &config->children);
	return r.error;
}
