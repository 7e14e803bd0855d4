/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/* The ioctls of /dev/apa102 */

#ifndef _UAPI_LINUX_LEDS_APA102_H
#define _UAPI_LINUX_LEDS_APA102_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define APA102_FORMAT_RGB24	0
#define APA102_FORMAT_RGB48LE	1
#define APA102_FORMAT_LBGR32	2
/* These two end with an opacity, which is not premultiplied. */
#define APA102_FORMAT_RGBA32	3
#define APA102_FORMAT_RGBA64LE	4

#define APA102_MAX_LAYERS	16
#define APA102_MAX_PRIORITY	255

#define APA102_IOC_MAGIC	0xA9

/*
 * The format of one open file. Setting it fails with EBUSY while the file has
 * unsent bytes, and otherwise moves its position to 0.
 */
#define APA102_IOC_GET_FORMAT	_IOR(APA102_IOC_MAGIC, 0x20, __u32)
#define APA102_IOC_SET_FORMAT	_IOW(APA102_IOC_MAGIC, 0x21, __u32)

/*
 * The priority of one open file's layer, or 0 while it draws on the picture.
 * Setting it adds, moves or drops the layer. That fails with EBADF unless the
 * file is open for writing, with EBUSY while it has unsent bytes, and with ENOSPC
 * if the strip has APA102_MAX_LAYERS already.
 */
#define APA102_IOC_GET_LAYER	_IOR(APA102_IOC_MAGIC, 0x22, __u32)
#define APA102_IOC_SET_LAYER	_IOW(APA102_IOC_MAGIC, 0x23, __u32)

#endif
