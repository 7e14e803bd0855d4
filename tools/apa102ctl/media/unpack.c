// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the blocks of an .fseq file, plain or packed, piece by piece. A
 * block of a long show can have hundreds of megabytes, so none is held whole.
 */

#include <sys/param.h>
#include <unistd.h>
#ifdef HAVE_ZSTD
#include <zstd.h>
#include <zstd_errors.h>
#endif
#ifdef HAVE_ZLIB
#include <zlib.h>
#endif

#include "media/unpack.h"

#define PIECE_SIZE		32768

/*
 * zstd keeps a window of the latest bytes in memory. Its levels up to 19 need
 * 8 MiB at most. Higher levels ask for up to 128 MiB, but a block fills no more
 * of that than its own size, so a small block may ask for it.
 */
#define MOST_WINDOW_LOG		23
#define MOST_UNFILLED_WINDOW_LOG	27

/* The bytes that have not been read yet, or the room that has not been filled */
struct span {
	uint8_t *at;
	size_t size;
};

struct unpacker {
	int fd;
	enum packing packing;
	uint32_t frame_size;
#ifdef HAVE_ZSTD
	struct ZSTD_DCtx_s *zstd;
#endif
#ifdef HAVE_ZLIB
	z_stream zlib;
#endif

	const struct block *block;
	/* How much of the block has been read from the file */
	off_t loaded;
	/* The next byte begins a stream. A block may be several, one after another. */
	bool between_streams;
	struct span in;
	uint8_t packed[PIECE_SIZE];
	uint8_t dropped[PIECE_SIZE];
};

#if defined(HAVE_ZSTD) || defined(HAVE_ZLIB)
static void advance(struct span *span, size_t size)
{
	span->at += size;
	span->size -= size;
}
#endif

static bool bad_block(const struct unpacker *u, const char *method, const char *cause,
		      struct error *error)
{
	return error_set(error, EBADMSG, "the block of frames %u to %u is damaged: %s%.200s",
			 u->block->first_frame + 1, u->block->first_frame + u->block->frames,
			 method, cause);
}

#ifdef HAVE_ZSTD
static bool zstd_step(struct unpacker *u, struct span *out, struct error *error)
{
	bool is_large = (uint64_t)u->block->frames * u->frame_size >> MOST_WINDOW_LOG;
	ZSTD_outBuffer output = { out->at, out->size, 0 };
	ZSTD_inBuffer input = { u->in.at, u->in.size, 0 };
	size_t result;

	if (!u->zstd)
		u->zstd = ZSTD_createDCtx();
	if (!u->zstd)
		return error_no_memory(error);
	if (u->between_streams) {
		ZSTD_DCtx_reset(u->zstd, ZSTD_reset_session_only);
		ZSTD_DCtx_setParameter(u->zstd, ZSTD_d_windowLogMax,
				       is_large ? MOST_WINDOW_LOG : MOST_UNFILLED_WINDOW_LOG);
	}

	result = ZSTD_decompressStream(u->zstd, &output, &input);
	switch (ZSTD_getErrorCode(result)) {
	case ZSTD_error_no_error:
		advance(&u->in, input.pos);
		advance(out, output.pos);
		u->between_streams = !result;
		return true;
	case ZSTD_error_memory_allocation:
		return error_no_memory(error);
	case ZSTD_error_frameParameter_windowTooLarge:
		return error_set(error, EFBIG,
				 "it needs too much memory; save it with a zstd level below 20");
	default:
		return bad_block(u, "zstd: ", ZSTD_getErrorName(result), error);
	}
}
#endif

#ifdef HAVE_ZLIB
/* Added to the window's size, it accepts gzip's header too. The format allows both. */
#define ZLIB_OR_GZIP		32

static bool zlib_step(struct unpacker *u, struct span *out, struct error *error)
{
	z_stream *stream = &u->zlib;
	int result;

	if (!stream->state && inflateInit2(stream, MAX_WBITS + ZLIB_OR_GZIP) != Z_OK)
		return error_no_memory(error);
	if (u->between_streams)
		inflateReset(stream);

	stream->next_in = u->in.at;
	stream->avail_in = u->in.size;
	stream->next_out = out->at;
	stream->avail_out = out->size;
	result = inflate(stream, Z_NO_FLUSH);
	advance(&u->in, u->in.size - stream->avail_in);
	advance(out, out->size - stream->avail_out);
	u->between_streams = result == Z_STREAM_END;

	if (result == Z_MEM_ERROR)
		return error_no_memory(error);
	/* Z_BUF_ERROR only means that it needs more input. */
	return result == Z_OK || result == Z_STREAM_END || result == Z_BUF_ERROR ||
	       bad_block(u, "zlib: ", stream->msg ?: zError(result), error);
}
#endif

static const struct {
	const char *name;
	const char *package;
	/* Unpack what the input and @out allow. It is NULL in a build without the library. */
	bool (*step)(struct unpacker *u, struct span *out, struct error *error);
} methods[] = {
	[PACKING_ZSTD] = { .name = "zstd", .package = "libzstd-dev",
#ifdef HAVE_ZSTD
			   .step = zstd_step,
#endif
	},
	[PACKING_ZLIB] = { .name = "zlib", .package = "zlib1g-dev",
#ifdef HAVE_ZLIB
			   .step = zlib_step,
#endif
	},
};

bool read_exactly(int fd, off_t offset, void *data, size_t size, struct error *error)
{
	size_t done = 0;

	while (done < size) {
		ssize_t got = pread(fd, (uint8_t *)data + done, size - done, offset + done);

		if (got > 0)
			done += got;
		else if (!got)
			return error_set(error, EBADMSG, CUT_SHORT);
		else if (errno != EINTR)
			return error_from_errno(error, "cannot read");
	}
	return true;
}

struct unpacker *unpack_open(int fd, enum packing packing, uint32_t frame_size,
			     struct error *error)
{
	struct unpacker *u;

	if (packing != PACKING_NONE && !methods[packing].step) {
		error_set(error, ENOTSUP,
			  "it needs %s, and apa102ctl was built without that\n"
			  "Run 'sudo apt install pkgconf %s', then build and install apa102ctl again.\n"
			  "Or have xLights save the show as \"V2 Uncompressed\".",
			  methods[packing].name, methods[packing].package);
		return NULL;
	}

	u = malloc(sizeof(*u));
	if (u)
		*u = (struct unpacker){ .fd = fd, .packing = packing, .frame_size = frame_size };
	else
		error_no_memory(error);
	return u;
}

void unpack_close(struct unpacker *u)
{
#ifdef HAVE_ZSTD
	ZSTD_freeDCtx(u->zstd);
#endif
#ifdef HAVE_ZLIB
	inflateEnd(&u->zlib);
#endif
	free(u);
}

void unpack_begin(struct unpacker *u, const struct block *block)
{
	u->block = block;
	u->loaded = 0;
	u->in.size = 0;
	u->between_streams = true;
}

/* Each success takes some input, fills some of @out, or ends a stream. */
static bool step(struct unpacker *u, struct span *out, struct error *error)
{
	size_t before;

	if (!u->in.size) {
		u->in = (struct span){ u->packed, MIN(u->block->size - u->loaded, PIECE_SIZE) };
		if (!read_exactly(u->fd, u->block->offset + u->loaded, u->in.at, u->in.size, error))
			return false;
		u->loaded += u->in.size;
	}

	before = u->in.size + out->size;
	if (!methods[u->packing].step(u, out, error))
		return false;
	return u->in.size + out->size < before || u->between_streams ||
	       bad_block(u, "", "it is cut short, or holds less than the header says", error);
}

bool unpack(struct unpacker *u, uint8_t *data, size_t size, struct error *error)
{
	off_t offset = u->block->offset + u->loaded;
	size_t done = 0;

	if (u->packing == PACKING_NONE) {
		u->loaded += size;
		return !data || read_exactly(u->fd, offset, data, size, error);
	}
	while (done < size) {
		size_t piece = MIN(size - done, PIECE_SIZE);
		struct span out = { data ? data + done : u->dropped, piece };

		if (!step(u, &out, error))
			return false;
		done += piece - out.size;
	}
	return true;
}

bool unpack_end(struct unpacker *u, struct error *error)
{
	struct span out = { u->dropped, 1 };

	while (u->packing != PACKING_NONE && !u->between_streams && out.size)
		if (!step(u, &out, error))
			return false;
	return out.size || bad_block(u, "", "it holds more than the header says", error);
}
