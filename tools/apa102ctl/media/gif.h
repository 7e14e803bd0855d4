/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef APA102CTL_MEDIA_GIF_H
#define APA102CTL_MEDIA_GIF_H

#include "base/error.h"

/* How long a frame with this @delay, in hundredths, shows. Versions of ffmpeg disagree. */
double gif_seconds(unsigned int delay);
/* How long the GIF in the regular file @fd lasts. A message is written to follow its name. */
bool gif_measure(int fd, double *seconds, struct error *error);

#endif
