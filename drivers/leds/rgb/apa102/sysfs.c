// SPDX-License-Identifier: GPL-2.0-only
/* The attributes in /sys/class/misc/NAME */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/miscdevice.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "compat.h"
#include "meter.h"
#include "parse.h"
#include "sysfs.h"

/* Each strip has its own group, because the sizes of "frame" and "shown" differ. */
struct apa102_sysfs {
	__bin_const struct bin_attribute *bin_attrs[3];
	struct apa102_strip *strip;
	const struct apa102_config *config;
	struct apa102_meter *meter;
	struct bin_attribute frame;
	struct bin_attribute shown;
	struct attribute_group group;
	const struct attribute_group *groups[2];
};

struct apa102_attribute {
	struct device_attribute dev_attr;
	enum apa102_setting setting;
	u32 max;	/* if the value is a plain number */
};

#define to_apa102_attribute(attr) container_of(attr, struct apa102_attribute, dev_attr)

static struct apa102_sysfs *to_sysfs(struct device *dev)
{
	struct miscdevice *misc = dev_get_drvdata(dev);

	return container_of(misc->groups, struct apa102_sysfs, groups[0]);
}

/* The limit in the device tree is a ceiling. It rules out 0, which means no limit. */
static int apa102_parse_limit(const struct apa102_config *config, const char *buf, size_t len,
			      u32 *limit)
{
	u32 ceiling = config->ceiling_ma;
	int ret = apa102_parse_uint(buf, len, ceiling ?: U32_MAX, limit);

	if (!ret && (*limit || ceiling) && *limit < config->chain.leds * APA102_IDLE_MA)
		return -ERANGE;
	return ret;
}

static int apa102_parse_power_off(struct apa102_sysfs *sysfs, const char *buf, size_t len, u32 *ms)
{
	int ret = apa102_parse_uint(buf, len, INT_MAX, ms);

	if (!ret && *ms && !apa102_strip_supply(sysfs->strip)->regulator)
		return -EOPNOTSUPP;
	return ret;
}

static int apa102_parse(struct apa102_sysfs *sysfs, const struct apa102_attribute *attr,
			const char *buf, size_t len, u32 *value)
{
	switch (attr->setting) {
	case APA102_GAMMA:
		return apa102_parse_gamma(buf, len, value);
	case APA102_WHITE_BALANCE:
		return apa102_parse_color(buf, len, value);
	case APA102_ORDER:
		return apa102_parse_name(buf, len, apa102_order_names, APA102_ORDERS, value);
	case APA102_FORMAT:
		return apa102_parse_name(buf, len, apa102_format_names, APA102_OPAQUE_FORMATS,
					 value);
	case APA102_LIMIT_MA:
		return apa102_parse_limit(sysfs->config, buf, len, value);
	case APA102_POWER_OFF_MS:
		return apa102_parse_power_off(sysfs, buf, len, value);
	default:
		return apa102_parse_uint(buf, len, attr->max, value);
	}
}

static ssize_t setting_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t len)
{
	struct apa102_sysfs *sysfs = to_sysfs(dev);
	u32 value;
	int ret;

	ret = apa102_parse(sysfs, to_apa102_attribute(attr), buf, len, &value) ?:
	      apa102_strip_begin(sysfs->strip);
	if (ret)
		return ret;

	apa102_strip_set(sysfs->strip, to_apa102_attribute(attr)->setting, value);
	apa102_strip_end(sysfs->strip);
	return len;
}

static ssize_t apa102_show_gamma(char *buf, u32 gammas)
{
	u32 red = apa102_gamma_setting(gammas, 0), green = apa102_gamma_setting(gammas, 1);
	u32 blue = apa102_gamma_setting(gammas, 2);

	if (red == green && red == blue)
		return sysfs_emit(buf, "%u.%02u\n", red / 100, red % 100);
	return sysfs_emit(buf, "%u.%02u %u.%02u %u.%02u\n", red / 100, red % 100,
			  green / 100, green % 100, blue / 100, blue % 100);
}

static ssize_t setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum apa102_setting setting = to_apa102_attribute(attr)->setting;
	u32 i, value = apa102_strip_setting(to_sysfs(dev)->strip, setting);
	int len = 0;

	switch (setting) {
	case APA102_GAMMA:
		return apa102_show_gamma(buf, value);
	case APA102_WHITE_BALANCE:
		return sysfs_emit(buf, "%u %u %u\n", apa102_color8(value, 0),
				  apa102_color8(value, 1), apa102_color8(value, 2));
	case APA102_ORDER:
		return sysfs_emit(buf, "%s\n", apa102_order_names[value]);
	case APA102_FORMAT:
		for (i = 0; i < APA102_OPAQUE_FORMATS; i++)
			len += sysfs_emit_at(buf, len, i == value ? "[%s]%c" : "%s%c",
					     apa102_format_names[i],
					     i < APA102_OPAQUE_FORMATS - 1 ? ' ' : '\n');
		return len;
	default:
		return sysfs_emit(buf, "%u\n", value);
	}
}

static int apa102_estimate(struct apa102_sysfs *sysfs, u64 *milliamp, u64 *feed_ma)
{
	const struct apa102_chain *chain = &sysfs->config->chain;
	int ret = apa102_meter_current(sysfs->meter, milliamp, feed_ma);

	/* A higher estimate is of light that is on its way, and brings the power back. */
	if (!ret && *milliamp == chain->leds * APA102_IDLE_MA &&
	    apa102_supply_is_cut(apa102_strip_supply(sysfs->strip))) {
		*milliamp = 0;
		memset64(feed_ma, 0, chain->feed_count);
	}
	return ret;
}

static ssize_t current_ma_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u64 milliamp, feed_ma[APA102_MAX_FEEDS];

	return apa102_estimate(to_sysfs(dev), &milliamp, feed_ma) ?:
	       sysfs_emit(buf, "%llu\n", milliamp);
}

static ssize_t feed_ma_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct apa102_sysfs *sysfs = to_sysfs(dev);
	u64 milliamp, feed_ma[APA102_MAX_FEEDS];
	int i, len = 0, ret = apa102_estimate(sysfs, &milliamp, feed_ma);

	if (ret)
		return ret;

	for (i = 0; i < sysfs->config->chain.feed_count; i++)
		len += sysfs_emit_at(buf, len, i ? " %llu" : "%llu", feed_ma[i]);
	return len + sysfs_emit_at(buf, len, "\n");
}

static ssize_t layers_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u8 priorities[APA102_MAX_LAYERS];
	int i, len = 0, count = apa102_meter_layers(to_sysfs(dev)->meter, priorities);

	if (count < 0)
		return count;

	for (i = 0; i < count; i++)
		len += sysfs_emit_at(buf, len, i ? " %u" : "%u", priorities[i]);
	return len + sysfs_emit_at(buf, len, "\n");
}

static ssize_t fill_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t len)
{
	struct apa102_strip *strip = to_sysfs(dev)->strip;
	struct apa102_stack *stack = apa102_strip_stack(strip);
	u32 rgb;
	int ret;

	ret = apa102_parse_color(buf, len, &rgb) ?: apa102_strip_begin(strip);
	if (ret)
		return ret;

	apa102_stack_fill(stack, rgb);
	apa102_stack_kick(stack);
	apa102_strip_end(strip);
	return len;
}

/* sysfs has already cut @offset and @len to the size of the frame, here and below. */
static ssize_t frame_read(struct file *file, struct kobject *kobj,
			  __bin_const struct bin_attribute *attr, char *buf,
			  loff_t offset, size_t len)
{
	return apa102_meter_frame(to_sysfs(kobj_to_dev(kobj))->meter, offset, len, buf) ?: len;
}

static ssize_t shown_read(struct file *file, struct kobject *kobj,
			  __bin_const struct bin_attribute *attr, char *buf,
			  loff_t offset, size_t len)
{
	return apa102_meter_shown(to_sysfs(kobj_to_dev(kobj))->meter, offset, len, buf) ?: len;
}

static ssize_t frame_write(struct file *file, struct kobject *kobj,
			   __bin_const struct bin_attribute *attr, char *buf,
			   loff_t offset, size_t len)
{
	struct apa102_strip *strip = to_sysfs(kobj_to_dev(kobj))->strip;
	struct apa102_stack *stack = apa102_strip_stack(strip);
	size_t at = offset, end = at + len, n;
	int ret = apa102_strip_begin(strip);

	if (ret)
		return ret;

	for (; at < end; at += n, buf += n) {
		struct apa102_run run = {
			at / APA102_COLORS, (end - at) / APA102_COLORS, APA102_RGB24, buf
		};
		size_t skip = at % APA102_COLORS;
		u8 pixel[APA102_COLORS];

		n = run.count * APA102_COLORS;
		if (skip || !n) {
			/* Part of a pixel: its other colours stay. */
			n = min(end - at, sizeof(pixel) - skip);
			apa102_pack(&stack->base.picture, at - skip, sizeof(pixel),
				    APA102_RGB24, pixel);
			memcpy(pixel + skip, buf, n);
			run.count = 1;
			run.data = pixel;
		}
		apa102_stack_write(stack, &stack->base, &run);
	}
	apa102_stack_kick(stack);
	apa102_strip_end(strip);
	return len;
}

#define APA102_NUMBER(_name, _value)							\
static ssize_t _name##_show(struct device *dev, struct device_attribute *attr, char *buf) \
{											\
	struct apa102_sysfs *sysfs = to_sysfs(dev);					\
											\
	return sysfs_emit(buf, "%llu\n", (u64)(_value));				\
}											\
static DEVICE_ATTR_RO(_name)

#define APA102_SETTING(_name, _setting, _max)						\
	(&(&(struct apa102_attribute) {							\
		__ATTR(_name, 0644, setting_show, setting_store), _setting, _max	\
	})->dev_attr.attr)

APA102_NUMBER(chain_length, sysfs->config->shape.pixels);
APA102_NUMBER(led_count, sysfs->config->chain.leds);
APA102_NUMBER(width, sysfs->config->shape.width);
APA102_NUMBER(height, sysfs->config->shape.height);
APA102_NUMBER(frames_sent, apa102_ledger_count(apa102_strip_ledger(sysfs->strip), false));
APA102_NUMBER(bus_errors, apa102_ledger_count(apa102_strip_ledger(sysfs->strip), true));
static DEVICE_ATTR_RO(current_ma);
static DEVICE_ATTR_RO(feed_ma);
static DEVICE_ATTR_RO(layers);
static DEVICE_ATTR_WO(fill);

static struct attribute *apa102_attrs[] = {
	&dev_attr_chain_length.attr,
	&dev_attr_led_count.attr,
	&dev_attr_width.attr,
	&dev_attr_height.attr,
	&dev_attr_frames_sent.attr,
	&dev_attr_bus_errors.attr,
	&dev_attr_current_ma.attr,
	&dev_attr_feed_ma.attr,
	&dev_attr_layers.attr,
	&dev_attr_fill.attr,
	APA102_SETTING(format, APA102_FORMAT, 0),
	APA102_SETTING(color_order, APA102_ORDER, 0),
	APA102_SETTING(brightness, APA102_BRIGHTNESS, U8_MAX),
	APA102_SETTING(global_brightness, APA102_GLOBAL_BRIGHTNESS, APA102_MAX_LEVEL),
	APA102_SETTING(gamma, APA102_GAMMA, 0),
	APA102_SETTING(white_balance, APA102_WHITE_BALANCE, 0),
	APA102_SETTING(hdr, APA102_HDR, 1),
	APA102_SETTING(keep_lit, APA102_KEEP_LIT, 1),
	APA102_SETTING(current_limit_ma, APA102_LIMIT_MA, 0),
	APA102_SETTING(frame_rate, APA102_FRAME_RATE, APA102_MAX_FRAME_RATE),
	APA102_SETTING(refresh_ms, APA102_REFRESH_MS, INT_MAX),
	APA102_SETTING(power_off_ms, APA102_POWER_OFF_MS, 0),
	NULL
};

/* Make the attribute groups for the strip's misc device. */
const struct attribute_group **devm_apa102_sysfs_groups(struct device *dev,
							struct apa102_strip *strip,
							const struct apa102_config *config)
{
	struct apa102_sysfs *sysfs = devm_kzalloc(dev, sizeof(*sysfs), GFP_KERNEL);

	if (!sysfs)
		return NULL;

	sysfs->strip = strip;
	sysfs->config = config;
	sysfs->meter = devm_apa102_meter_alloc(dev, strip, &config->chain);

	sysfs_bin_attr_init(&sysfs->frame);
	sysfs->frame.attr.name = "frame";
	sysfs->frame.attr.mode = 0644;
	sysfs->frame.size = config->shape.pixels * APA102_COLORS;
	sysfs->frame.read = frame_read;
	sysfs->frame.write = frame_write;

	sysfs_bin_attr_init(&sysfs->shown);
	sysfs->shown.attr.name = "shown";
	sysfs->shown.attr.mode = 0444;
	sysfs->shown.size = sysfs->frame.size;
	sysfs->shown.read = shown_read;

	sysfs->bin_attrs[0] = &sysfs->frame;
	sysfs->bin_attrs[1] = &sysfs->shown;
	sysfs->group.attrs = apa102_attrs;
	sysfs->group.bin_attrs = sysfs->bin_attrs;
	sysfs->groups[0] = &sysfs->group;

	return sysfs->meter ? sysfs->groups : NULL;
}
