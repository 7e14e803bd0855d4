// SPDX-License-Identifier: GPL-2.0-only
/*
 * What ffprobe and ffmpeg are asked, and how their answers read
 *
 * They get the file as their standard input and never see its name, which they
 * could take for an option, a URL or a numbered series of files.
 */

#include <math.h>
#include <stdio.h>
#include <sys/param.h>

#include "common/fail.h"
#include "media/ffmpeg.h"

/* Opened by this name the file can seek, as MP4 needs; as "pipe:0" it could not. */
#define FILE_URL	"file:/proc/self/fd/0"

/* The formats that keep to their own file. Playlists, concat and the like open others. */
#define FORMATS \
	"apng,gif,gif_pipe,ico,bmp_pipe,dds_pipe,dpx_pipe,exr_pipe,hdr_pipe,j2k_pipe," \
	"jpeg_pipe,jpegls_pipe,jpegxl_pipe,jpegxl_anim,pcx_pipe,pfm_pipe,phm_pipe,png_pipe," \
	"psd_pipe,qoi_pipe,sgi_pipe,sunrast_pipe,svg_pipe,tiff_pipe,webp_pipe,webp_anim," \
	"xbm_pipe,xpm_pipe,xwd_pipe,asf,avi,dv,flv,h264,hevc,ivf,m4v,matroska,mjpeg,mov," \
	"mpeg,mpegts,mpegvideo,mxf,nut,ogg,rm,yuv4mpegpipe"

/* With "level", the log tells ffmpeg's errors from the warnings of other libraries. */
#define COMMON_OPTIONS	"-loglevel", "repeat+level+error", "-protocol_whitelist", "file"

/*
 * tpad repeats the last frame at the time when it ends. metadata prints each
 * frame's time, in the microseconds of settb, but only if it has some metadata.
 */
#define TIME_FILTERS	"settb=AVTB,tpad=stop=1:stop_mode=clone,metadata=delete," \
			"metadata=add:key=timed:value=1,metadata=print:direct=1:file=pipe\\\\:%d"

/*
 * ffmpeg shrinks videos and photos, which is much faster than to pass them on
 * whole. It leaves up to so many pixels for an LED along each side, for fit.c.
 */
#define MOST_DETAIL	8
#define USUAL_SIDE	256

#define MOST_ARGUMENTS	48

struct stream {
	unsigned int index;
	char codec[32];
	char pixel_format[32];
	unsigned int frames;
	unsigned int has_alpha_tag;
	unsigned int is_tile;
};

static void choose_stream(struct decoding *d, const struct stream *stream)
{
	const char *pixels = stream->pixel_format;

	if (stream->is_tile)
		errx(EXIT_FAILURE, "%s is a picture made of tiles; save it as JPEG or PNG",
		     d->file->name);

	d->stream = stream->index;
	/* ffmpeg's own decoders for VP8 and VP9 ignore transparency. */
	if (stream->has_alpha_tag && !strcmp(stream->codec, "vp8"))
		d->decoder = "libvpx";
	if (stream->has_alpha_tag && !strcmp(stream->codec, "vp9"))
		d->decoder = "libvpx-vp9";
	/* Only the usual formats of video are spared the work for transparency. */
	d->may_be_clear = stream->has_alpha_tag ||
			    (strncmp(pixels, "yuv4", 4) && strncmp(pixels, "yuvj", 4));
}

/* ffprobe prints a line for each value, and [/STREAM] after those of a stream. */
static void read_stream_line(struct stream *stream, const char *line)
{
	if (sscanf(line, "index=%u", &stream->index) == 1 ||
	    sscanf(line, "codec_name=%31s", stream->codec) == 1 ||
	    sscanf(line, "pix_fmt=%31s", stream->pixel_format) == 1 ||
	    sscanf(line, "nb_frames=%u", &stream->frames) == 1 ||
	    sscanf(line, "DISPOSITION:dependent=%u", &stream->is_tile) == 1)
		return;
	if (!strcasecmp(line, "TAG:alpha_mode=1"))
		stream->has_alpha_tag = true;
}

bool ffmpeg_probe(struct decoding *d)
{
	/* V is any video but the cover of an album. */
	static const char *const arguments[] = {
		"ffprobe", COMMON_OPTIONS, "-format_whitelist", FORMATS, "-select_streams", "V",
		"-show_entries", "format=format_name,duration",
		"-show_entries", "stream=index,codec_name,pix_fmt,nb_frames",
		"-show_entries", "stream_tags=alpha_mode:stream_disposition=dependent",
		FILE_URL, NULL
	};
	struct stream stream = { 0 }, best = { 0 };
	struct child child;
	bool found = false;
	char line[128];

	child_start(&child, arguments, d->file);
	while (input_take_line(&child.output, line, sizeof(line))) {
		read_stream_line(&stream, line);
		if (!strncmp(line, "duration=", strlen("duration=")))
			d->seconds = atof(line + strlen("duration="));
		d->is_recording |= !strcmp(line, "format_name=mpegts");
		if (strcmp(line, "[/STREAM]"))
			continue;

		/* An animation can follow a still image that stands in for it. */
		if (!found || (best.frames == 1 && stream.frames > 1))
			best = stream;
		found = true;
		stream = (struct stream){ 0 };
	}
	if (child.output.cut_short) {
		child_close(&child);
		return false;
	}

	child_finish(&child);
	if (!found) {
		must(child_log_is_clean(&child, &failure));
		errx(EXIT_FAILURE, "%s has no pictures", d->file->name);
	}
	child_close(&child);
	choose_stream(d, &best);
	return true;
}

static unsigned int detailed(unsigned int side)
{
	return side * MAX(MIN(USUAL_SIDE / side, MOST_DETAIL), 1);
}

/* "sar" is the shape of a pixel, which is not square on a DVD, for one. */
static void print_shrinking(FILE *filters, const struct fit *fit)
{
	unsigned int width = detailed(fit->width), height = detailed(fit->height);
	char factor[64];

	snprintf(factor, sizeof(factor), "min(1,min(%u/iw/sar,%u/ih))", width, height);
	if (fit->width == 1 || fit->height == 1)
		fprintf(filters, "scale='min(iw,%u)':'min(ih,%u)'", width, height);
	else
		fprintf(filters, "scale='max(1,round(iw*sar*%s))':'max(1,round(ih*%s))'", factor,
			factor);
	fputs(":flags=area+accurate_rnd+full_chroma_int,", filters);
}

/* Of a list of formats, ffmpeg takes the one that loses least. The caller frees the result. */
static char *make_filters(const struct decoding *d)
{
	char *text;
	size_t size;
	FILE *filters = open_memstream(&text, &size);

	must(filters || error_no_memory(&failure));
	if (d->signature == SIGNATURE_VIDEO || d->signature == SIGNATURE_JPEG) {
		/* This comes first, or the colour that clear pixels hide would be mixed in. */
		if (d->may_be_clear)
			fputs("format=gbrap|gbrap16le,premultiply=inplace=1,", filters);
		print_shrinking(filters, d->fit);
		if (d->may_be_clear && d->fit->depth > CHANNELS)
			fputs("unpremultiply=inplace=1,format=rgba|gbrap16le,", filters);
		else
			fputs("format=rgb24|gbrp16le,", filters);
	} else {
		/* It may be pixel art, which any scaling here would blur. */
		fputs("format=rgb24|rgba|gbrp16le|gbrap16le,", filters);
	}
	/* tpad takes 16 bits only in planes. The last scale packs them for PAM. */
	fprintf(filters, TIME_FILTERS ",scale", CHILD_EXTRA_FD);
	must(!fclose(filters) || error_no_memory(&failure));
	return text;
}

/* Append to a list that ends with NULL. */
#define ADD_WORDS(list, ...)	add_words(list, (const char *[]){ __VA_ARGS__, NULL })

static void add_words(const char **list, const char *const *words)
{
	while (*list)
		list++;
	while (*words)
		*list++ = *words++;
}

static void add_input(const char **list, const struct decoding *d)
{
	/*
	 * ffmpeg cannot tell every TGA and SVG by its content. In a JPEG it would
	 * take a camera's further images, such as a depth map, for frames.
	 */
	static const char *const single[SIGNATURES] = {
		[SIGNATURE_JPEG] = "mjpeg", [SIGNATURE_TGA] = "targa", [SIGNATURE_SVG] = "svg",
	};

	if (single[d->signature])
		ADD_WORDS(list, "-f", "image2", "-pattern_type", "none", "-c:v",
			  single[d->signature]);
	else
		ADD_WORDS(list, "-format_whitelist", FORMATS);
	if (d->decoder)
		ADD_WORDS(list, "-c:v", d->decoder);
	ADD_WORDS(list, "-i", FILE_URL);
}

void ffmpeg_start(struct child *child, const struct decoding *d)
{
	const char *arguments[MOST_ARGUMENTS] = { "ffmpeg", "-nostdin", COMMON_OPTIONS };
	char *filters = make_filters(d), stream[16];

	snprintf(stream, sizeof(stream), "0:%u", d->stream);
	add_input(arguments, d);
	/*
	 * Each frame comes once, and at once. On the way out they are merely numbered, since
	 * ffmpeg logs an error if two have nearly the same time. A filter cannot do that: it
	 * would start again from 0 where a video changes its size.
	 */
	ADD_WORDS(arguments, "-map", stream, "-vf", filters, "-fps_mode", "passthrough",
		  "-flush_packets", "1", "-f", "image2pipe", "-c:v", "pam", "-bsf:v", "setts=ts=N",
		  "pipe:1");
	child_start(child, arguments, d->file);
	free(filters);
}

/* A frame's line is "frame:2 pts:130000 pts_time:0.13", or has NOPTS for the numbers. */
bool ffmpeg_take_time(struct child *child, double *time)
{
	char line[128];

	do {
		if (!input_take_line(&child->extra, line, sizeof(line)))
			return false;
	} while (strncmp(line, "frame:", strlen("frame:")));

	*time = sscanf(line, "frame:%*u pts:%lf", time) == 1 ? *time / 1e6 : NAN;
	return true;
}
