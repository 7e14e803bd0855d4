/* SPDX-License-Identifier: GPL-2.0-only */
/* When one open file's bytes go to the strip */

#ifndef APA102_WRITER_H
#define APA102_WRITER_H

#include "strip.h"

struct apa102_writer;
struct iov_iter;

#define APA102_NONBLOCK		BIT(0)
#define APA102_SYNC		BIT(1)

struct apa102_writer *apa102_writer_alloc(struct apa102_strip *strip, unsigned int length,
					  enum apa102_format format);
bool apa102_writer_free(struct apa102_writer *w);

/* The caller serializes all calls of these three. */
ssize_t apa102_writer_write(struct apa102_writer *w, loff_t *pos, struct iov_iter *from,
			    unsigned int flags);
int apa102_writer_set_format(struct apa102_writer *w, enum apa102_format format);
int apa102_writer_set_layer(struct apa102_writer *w, u8 priority);

int apa102_writer_has_room(struct apa102_writer *w);
int apa102_writer_read(struct apa102_writer *w, enum apa102_format format, size_t offset,
		       u8 *data, size_t len);
int apa102_writer_fsync(struct apa102_writer *w);
int apa102_writer_close(struct apa102_writer *w, long timeout);

#endif
