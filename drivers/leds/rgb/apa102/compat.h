/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the supported kernels */

#ifndef APA102_COMPAT_H
#define APA102_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/led-class-multicolor.h>
#include <linux/timer.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
#error "leds-apa102 needs Linux 6.1 or later: upgrade the kernel"
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
#define timer_delete		del_timer
#define timer_delete_sync	del_timer_sync
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#include <linux/kernel.h>
#else
#include <linux/hex.h>
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
/* The macro renames this function, so that it cannot clash with a backport. */
#define hrtimer_setup apa102_hrtimer_setup
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*fn)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = fn;
}
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 14, 0)
#define kthread_run_worker	kthread_create_worker
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 15, 0)
#include <linux/unroll.h>
#elif defined(GCC_VERSION) && GCC_VERSION >= 80000 && !defined(__CHECKER__)
#include <linux/stringify.h>
#define unrolled_count(n)	_Pragma(__stringify(GCC unroll n))
#else
#define unrolled_count(n)
#endif

/* Precedes "struct bin_attribute" wherever sysfs has made it const. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 16, 0)
#define __bin_const
#else
#define __bin_const const
#endif

/* Kbuild defines this for a kernel without the multicolor class: see compat-multicolor.c. */
#ifdef APA102_OWN_MULTICOLOR
int apa102_multicolor_register(struct device *parent, struct led_classdev_mc *mc);

#define led_classdev_multicolor_register	apa102_multicolor_register
#define led_classdev_multicolor_unregister(mc)	led_classdev_unregister(&(mc)->led_cdev)

/* It came in Linux 6.11, for triggers that set a colour. */
#ifndef LED_MULTI_COLOR
#define LED_MULTI_COLOR		0
#endif
#endif

#endif
