/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Each call writes one line to standard error. Control characters and broken
 * UTF-8 become \xNN and a long line is cut, so the arguments may be anyone's text.
 */
#ifndef APA102_MQTT_LOG_H
#define APA102_MQTT_LOG_H

#include "base/util.h"

/* For what happens seldom by its nature */
void log_line(const char *format, ...) PRINTF_LIKE(1, 2);

/* For what others can cause at will: 10 lines at once, and then one in 6 seconds */
void log_limited(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
