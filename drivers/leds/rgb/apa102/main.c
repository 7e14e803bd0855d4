// SPDX-License-Identifier: GPL-2.0-only
/* APA102, SK9822 and HD108 LED chains: binding, power and system sleep */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "attach.h"
#include "chardev.h"
#include "leds.h"
#include "name.h"
#include "report.h"

/* The probe waits this long for the first update, however slow the clock is. */
#define APA102_PROBE_MS		2000

/* Only the driver core's callbacks use this, so the device lock guards it. */
struct apa102 {
	struct fwnode_handle *description;
	struct apa102_config config;
	struct apa102_strip *strip;
	struct apa102_sender *sender;
	struct apa102_chardev *chardev;
	struct apa102_supply supply;
	u32 foreign_mode;
	bool shut_down;
};

/* A bus that fails now may recover, so the result of the first update is ignored. */
static void apa102_start(struct apa102 *apa)
{
	struct apa102_receipt first = { .last = 1 };

	apa102_sender_start(apa->sender);
	apa102_ledger_wait(apa102_strip_ledger(apa->strip), &first,
			   msecs_to_jiffies(APA102_PROBE_MS), true);
}

static void apa102_restore_mode(void *data)
{
	struct spi_device *spi = data;
	struct apa102 *apa = spi_get_drvdata(spi);

	spi->mode = apa->foreign_mode;
	if (!apa->shut_down)
		spi_setup(spi);
}

/* A spidev device can be in any mode. Until unbind, keep only what describes its wiring. */
static int devm_apa102_reset_mode(struct spi_device *spi, struct apa102 *apa)
{
	apa->foreign_mode = spi->mode;
	spi->mode &= SPI_CS_HIGH | SPI_NO_RX;
	return devm_add_action_or_reset(&spi->dev, apa102_restore_mode, spi) ?: spi_setup(spi);
}

static int apa102_probe(struct spi_device *spi)
{
	const struct apa102_chip *chip = device_get_match_data(&spi->dev);
	struct device *dev = &spi->dev;
	struct apa102 *apa;
	const char *name;
	int ret;

	apa = devm_kzalloc(dev, sizeof(*apa), GFP_KERNEL);
	if (!apa)
		return -ENOMEM;
	spi_set_drvdata(spi, apa);

	if (!chip && spi_get_device_id(spi))
		chip = (const void *)spi_get_device_id(spi)->driver_data;

	apa->description = devm_apa102_attach_get(dev);
	if (IS_ERR(apa->description))
		return PTR_ERR(apa->description);

	ret = devm_apa102_config_read(dev, spi, chip ?: &apa102_chip_apa102, apa->description,
				      &apa->config, NULL) ?:
	      devm_apa102_supply_get(dev, &apa->supply, apa->config.power_on_ms);
	if (!ret && apa->config.foreign)
		ret = devm_apa102_reset_mode(spi, apa);
	if (ret)
		return ret;

	name = devm_apa102_name_claim(dev, apa->config.label);
	if (IS_ERR(name))
		return PTR_ERR(name);

	apa->strip = devm_apa102_strip_alloc(spi, &apa->config, &apa->supply);
	if (!apa->strip)
		return -ENOMEM;
	apa->sender = apa102_strip_sender(apa->strip);

	ret = devm_apa102_leds_register(dev, name, apa->strip, &apa->config) ?:
	      apa102_supply_switch(&apa->supply, true);
	if (ret)
		return ret;

	apa102_start(apa);

	/* This comes last, so that whoever sees /dev/NAME finds everything else ready. */
	apa->chardev = apa102_chardev_register(dev, name, apa->strip, &apa->config);
	if (IS_ERR(apa->chardev)) {
		apa102_strip_stop(apa->strip, true, NULL);
		apa102_supply_switch(&apa->supply, false);
		return dev_err_probe(dev, PTR_ERR(apa->chardev), "cannot register %s\n", name);
	}

	apa102_report(spi, name, &apa->config);
	return 0;
}

/* With @retain, the LEDs stay lit that retain-state-shutdown names. */
static void apa102_stop(struct apa102 *apa, bool retain)
{
	if (retain)
		apa102_strip_stop(apa->strip, !apa->config.retain_shutdown,
				  apa->config.children.retained);
	else
		apa102_strip_stop(apa->strip, true, NULL);
}

static void apa102_remove(struct spi_device *spi)
{
	struct apa102 *apa = spi_get_drvdata(spi);

	apa102_chardev_unregister(apa->chardev);
	if (apa->shut_down)
		return;

	/* The next strip here may be shorter, and could never darken the LEDs beyond its end. */
	apa102_stop(apa, !apa102_attach_has_changed(&spi->dev, apa->description));
	apa102_supply_switch(&apa->supply, false);
}

static void apa102_shutdown(struct spi_device *spi)
{
	struct apa102 *apa = spi_get_drvdata(spi);

	apa->shut_down = true;
	apa102_stop(apa, true);
	if (!apa->config.retain_shutdown && !apa->config.children.retained)
		apa102_supply_switch(&apa->supply, false);
}

/* A supply that fails to switch off is no reason to keep the system awake. */
static int apa102_suspend(struct device *dev)
{
	struct apa102 *apa = dev_get_drvdata(dev);
	bool retain = apa->config.retain_suspended;

	apa102_sender_stop(apa->sender);
	apa102_sender_finish(apa->sender, !retain, NULL);
	if (!retain)
		apa102_supply_switch(&apa->supply, false);
	return 0;
}

static int apa102_resume(struct device *dev)
{
	struct apa102 *apa = dev_get_drvdata(dev);

	/* The first update that needs the supply switches it on. */
	apa102_sender_start(apa->sender);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(apa102_pm_ops, apa102_suspend, apa102_resume);

static const struct of_device_id apa102_of_match[] = {
	{ .compatible = "apa,apa102", .data = &apa102_chip_apa102 },
	{ .compatible = "newstar,hd108", .data = &apa102_chip_hd108 },
	{ .compatible = "opsco,sk9822", .data = &apa102_chip_apa102 },
	{ }
};
MODULE_DEVICE_TABLE(of, apa102_of_match);

static const struct spi_device_id apa102_ids[] = {
	{ .name = "apa102" },
	{ .name = "hd108", .driver_data = (kernel_ulong_t)&apa102_chip_hd108 },
	{ .name = "sk9822" },
	{ }
};
MODULE_DEVICE_TABLE(spi, apa102_ids);

static struct spi_driver apa102_driver = {
	.driver = {
		.name = "leds-apa102",
		.of_match_table = apa102_of_match,
		.pm = pm_sleep_ptr(&apa102_pm_ops),
	},
	.id_table = apa102_ids,
	.probe = apa102_probe,
	.remove = apa102_remove,
	.shutdown = apa102_shutdown,
};

static int __init apa102_init(void)
{
	int ret = apa102_attach_init();

	if (ret)
		return ret;

	ret = spi_register_driver(&apa102_driver);
	if (ret)
		apa102_attach_exit();
	return ret;
}
module_init(apa102_init);

static void __exit apa102_exit(void)
{
	spi_unregister_driver(&apa102_driver);
	apa102_attach_exit();
}
module_exit(apa102_exit);

MODULE_DESCRIPTION("APA102, SK9822 and HD108 LED chain driver");
MODULE_LICENSE("GPL");
