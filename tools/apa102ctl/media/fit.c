// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fitting an image of any size to a frame
 *
 * On a panel the image keeps its shape, in the middle of a frame that is black,
 * or on a layer clear. On a line of pixels it is stretched to the whole length.
 *
 * Each LED either takes the one pixel at its centre, its sample, or the average
 * of all that it covers. Samples keep pixel art sharp, but would turn a photo's
 * detail into noise. So they are used only if they lose nothing: if every run of
 * equal columns has a sample in it. That is true of a small image, and of one
 * that was enlarged from a small one. The same is decided for the rows.
 *
 * An image comes row by row, so that a large one takes little memory.
 */

#include <sys/param.h>

#include "common/fail.h"
#include "media/fit.h"

void fit_init(struct fit *fit, unsigned int width, unsigned int height, enum format format)
{
	*fit = (struct fit){
		.width = width,
		.height = height,
		.format = format,
		.frame = xcalloc(width * height, RGBA64LE),
		.depth = CHANNELS + (format == RGBA64LE),
	};
}

static void free_image(struct fit *fit)
{
	free(fit->row);
	free(fit->row_before);
	free(fit->samples);
	free(fit->sums);
	free(fit->x.differs);
	free(fit->y.differs);
}

void fit_free(struct fit *fit)
{
	free_image(fit);
	free(fit->frame);
}

static void clear_frame(struct fit *fit)
{
	memset(fit->frame, 0, fit->width * fit->height * RGBA64LE);
}

void fit_widen(struct fit *fit)
{
	if (fit->format != RGB24)
		return;

	clear_frame(fit);
	fit->format = RGB48LE;
}

static uint64_t divide_rounded(uint64_t dividend, uint64_t divisor)
{
	return (dividend + divisor / 2) / divisor;
}

static void set_axis(struct fit_axis *axis, unsigned int from, unsigned int to)
{
	*axis = (struct fit_axis){
		.from = from,
		.to = MAX(to, 1),
		.differs = xcalloc(from, sizeof(*axis->differs)),
	};
}

static void set_size(struct fit *fit, uint64_t width, uint64_t height)
{
	unsigned int columns = fit->width, rows = fit->height;

	if (columns > 1 && rows > 1) {
		columns = MIN(columns, divide_rounded(width * fit->height, height));
		rows = MIN(rows, divide_rounded(height * fit->width, width));
	}
	free_image(fit);
	set_axis(&fit->x, width, columns);
	set_axis(&fit->y, height, rows);
	fit->row = xcalloc(width * fit->depth, sizeof(*fit->row));
	fit->row_before = xcalloc(width * fit->depth, sizeof(*fit->row_before));
	fit->samples = xcalloc(fit->y.to, width * fit->depth * sizeof(*fit->samples));
	fit->sums = xcalloc(fit->y.to, width * fit->depth * sizeof(*fit->sums));
	clear_frame(fit);
}

void fit_begin(struct fit *fit, unsigned int width, unsigned int height)
{
	if (width != fit->x.from || height != fit->y.from)
		set_size(fit, width, height);
	else
		memset(fit->sums, 0, fit->y.to * width * fit->depth * sizeof(*fit->sums));
	memset(fit->x.differs, false, width);
	fit->rows_added = 0;
}

/* Returns the column or row of the image that is at the centre of the frame's @index. */
static unsigned int sample_of(const struct fit_axis *axis, unsigned int index)
{
	return ((uint64_t)index * axis->from + axis->from / 2) / axis->to;
}

/*
 * Returns how much of the image's column or row @from lies in the frame's @to.
 * The shares of one of the frame's add up to @axis->from.
 */
static uint32_t share_of(const struct fit_axis *axis, uint64_t from, uint64_t to)
{
	uint64_t start = MAX(from * axis->to, to * axis->from);
	uint64_t end = MIN((from + 1) * axis->to, (to + 1) * axis->from);

	return end > start ? end - start : 0;
}

static bool may_lose_detail(const struct fit_axis *axis)
{
	return !axis->is_averaged && axis->from > axis->to;
}

static void note_differences(struct fit *fit)
{
	size_t pixel_size = fit->depth * sizeof(*fit->row), size = fit->x.from * pixel_size;
	unsigned int x, y = fit->rows_added;
	const uint16_t *pixel = fit->row;

	fit->y.differs[y] = y && memcmp(fit->row, fit->row_before, size);
	if (y && !fit->y.differs[y])
		return;

	memcpy(fit->row_before, fit->row, size);
	for (x = 1; may_lose_detail(&fit->x) && x < fit->x.from; x++, pixel += fit->depth)
		if (!fit->x.differs[x] && memcmp(pixel, pixel + fit->depth, pixel_size))
			fit->x.differs[x] = true;
}

void fit_add_row(struct fit *fit)
{
	size_t i, values = fit->x.from * fit->depth;
	const struct fit_axis *axis = &fit->y;
	uint32_t to, share, y = fit->rows_added;

	if (may_lose_detail(&fit->x) || may_lose_detail(axis))
		note_differences(fit);

	for (to = (uint64_t)y * axis->to / axis->from; (share = share_of(axis, y, to)); to++) {
		uint32_t *sums = fit->sums + to * values;

		if (sample_of(axis, to) == y)
			memcpy(fit->samples + to * values, fit->row, values * sizeof(*fit->row));
		if (axis->from > axis->to)
			for (i = 0; i < values; i++)
				sums[i] += share * fit->row[i];
	}
	fit->rows_added++;
}

/* The runs of equal columns or rows are counted twice: all, and those with a sample. */
static void choose_method(struct fit_axis *axis)
{
	unsigned int from, to = 0, runs = 0, sampled = 0, last_sampled = 0;

	if (!may_lose_detail(axis))
		return;

	for (from = 0; from < axis->from; from++) {
		runs += !from || axis->differs[from];
		if (to < axis->to && sample_of(axis, to) == from) {
			sampled += runs != last_sampled;
			last_sampled = runs;
			to++;
		}
	}
	axis->is_averaged = sampled < runs;
}

/* Returns the colour of the covered column @to, from a @row of the image's width. */
static struct color color_at(const struct fit *fit, const uint16_t *row, uint32_t to)
{
	const struct fit_axis *axis = &fit->x;
	uint32_t c, share, from = to * axis->from / axis->to, values[CHANNELS + 1] = { 0 };

	if (axis->is_averaged) {
		for (; (share = share_of(axis, from, to)); from++)
			for (c = 0; c < fit->depth; c++)
				values[c] += share * row[from * fit->depth + c];
		for (c = 0; c < fit->depth; c++)
			values[c] = (values[c] + axis->from / 2) / axis->from;
	} else {
		row += sample_of(axis, to) * fit->depth;
		for (c = 0; c < fit->depth; c++)
			values[c] = row[c];
	}
	return (struct color){ { values[0], values[1], values[2], values[TRANSPARENCY] } };
}

void fit_end(struct fit *fit)
{
	unsigned int x, y, left = (fit->width - fit->x.to) / 2, top = (fit->height - fit->y.to) / 2;
	size_t i, values = fit->x.from * fit->depth;

	choose_method(&fit->x);
	choose_method(&fit->y);
	for (i = 0; fit->y.is_averaged && i < fit->y.to * values; i++)
		fit->samples[i] = (fit->sums[i] + fit->y.from / 2) / fit->y.from;

	for (y = 0; y < fit->y.to; y++)
		for (x = 0; x < fit->x.to; x++)
			format_pack(fit->format, fit->frame, (top + y) * fit->width + left + x,
				    color_at(fit, fit->samples + y * values, x));
}
