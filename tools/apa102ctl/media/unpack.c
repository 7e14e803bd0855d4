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

struct method {
	const char *name;
	const char *package;
	/* These are NULL in a build without the library. create() gives NULL without memory. */
	void *(*create)(void);
	void (*destroy)(void *state);
	/* Get ready for a stream in a block that unpacks to @size bytes. */
	void (*reset)(void *state, uint64_t size);
	/* Unpack what @in and @out allow, and tell whether the stream has ended. */
	bool (*step)(void *state, struct span *in, struct span *out, bool *ended,
		     struct error *error);
};

struct unpacker {
	/* NULL for a plain file */
	const struct method *method;
	void *state;
	int fd;
	uint32_t frame_size;

	const struct block *block;
	/* How much of the block has been read from the file */
	off_t loaded;
	bool stream_ended;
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

#ifdef HAVE_ZSTD
static void *zstd_create(void)
{
	return ZSTD_createDCtx();
}

static void zstd_destroy(void *state)
{
	ZSTD_freeDCtx(state);
}

static void zstd_reset(void *state, uint64_t size)
{
	ZSTD_DCtx_reset(state, ZSTD_reset_session_only);
	ZSTD_DCtx_setParameter(state, ZSTD_d_windowLogMax,
			       size >> MOST_WINDOW_LOG ? MOST_WINDOW_LOG :
							 MOST_UNFILLED_WINDOW_LOG);
}

static bool zstd_step(void *state, struct span *in, struct span *out, bool *ended,
		      struct error *error)
{
	ZSTD_outBuffer output = { out->at, out->size, 0 };
	ZSTD_inBuffer input = { in->at, in->size, 0 };
	size_t result = ZSTD_decompressStream(state, &output, &input);

	switch (ZSTD_getErrorCode(result)) {
	case ZSTD_error_no_error:
		advance(in, input.pos);
		advance(out, output.pos);
		*ended = !result;
		return true;
	case ZSTD_error_memory_allocation:
		return error_no_memory(error);
	case ZSTD_error_frameParameter_windowTooLarge:
		return error_set(error, EFBIG,
				 "it needs too much memory; save it with a zstd level below 20");
	default:
		return error_set(error, EBADMSG, "zstd: %s", ZSTD_getErrorName(result));
	}
}
#endif

#ifdef HAVE_ZLIB
/* Added to the window's size, it accepts gzip's header too. The format allows both. */
#define ZLIB_OR_GZIP		32

static void *zlib_create(void)
{
	z_stream *stream = calloc(1, sizeof(*stream));

	if (stream && inflateInit2(stream, MAX_WBITS + ZLIB_OR_GZIP) == Z_OK)
		return stream;
	free(stream);
	return NULL;
}

static void zlib_destroy(void *state)
{
	inflateEnd(state);
	free(state);
}

static void zlib_reset(void *state, uint64_t size)
{
	(void)size;
	inflateReset(state);
}

static bool zlib_step(void *state, struct span *in, struct span *out, bool *ended,
		      struct error *error)
{
	z_stream *stream = state;
	int result;

	stream->next_in = in->at;
	stream->avail_in = in->size;
	stream->next_out = out->at;
	stream->avail_out = out->size;
	result = inflate(stream, Z_NO_FLUSH);
	advance(in, in->size - stream->avail_in);
	advance(out, out->size - stream->avail_out);
	*ended = result == Z_STREAM_END;

	if (result == Z_MEM_ERROR)
		return error_no_memory(error);
	/* Z_BUF_ERROR only means that it needs more input. */
	return result == Z_OK || result == Z_STREAM_END || result == Z_BUF_ERROR ||
	       error_set(error, EBADMSG, "zlib: %s", stream->msg ? stream->msg : zError(result));
}
#endif

static const struct method methods[] = {
	[PACKING_ZSTD] = {
		.name = "zstd",
		.package = "libzstd-dev",
#ifdef HAVE_ZSTD
		.create = zstd_create,
		.destroy = zstd_destroy,
		.reset = zstd_reset,
		.step = zstd_step,
#endif
	},
	[PACKING_ZLIB] = {
		.name = "zlib",
		.package = "zlib1g-dev",
#ifdef HAVE_ZLIB
		.create = zlib_create,
		.destroy = zlib_destroy,
		.reset = zlib_reset,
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
	const struct method *method = packing == PACKING_NONE ? NULL : &methods[packing];
	struct unpacker *unpacker;

	if (method && !method->create) {
		error_set(error, ENOTSUP,
			  "it needs %s, and apa102ctl was built without that\n"
			  "Run 'sudo apt install pkgconf %s', then build and install apa102ctl again.\n"
			  "Or have xLights save the show as \"V2 Uncompressed\".",
			  method->name, method->package);
		return NULL;
	}

	unpacker = calloc(1, sizeof(*unpacker));
	if (unpacker && method)
		unpacker->state = method->create();
	if (!unpacker || (method && !unpacker->state)) {
		free(unpacker);
		error_no_memory(error);
		return NULL;
	}
	unpacker->method = method;
	unpacker->fd = fd;
	unpacker->frame_size = frame_size;
	return unpacker;
}

void unpack_close(struct unpacker *unpacker)
{
	if (unpacker->method)
		unpacker->method->destroy(unpacker->state);
	free(unpacker);
}

static void begin_stream(struct unpacker *unpacker)
{
	unpacker->method->reset(unpacker->state,
				(uint64_t)unpacker->block->frames * unpacker->frame_size);
	unpacker->stream_ended = false;
}

void unpack_begin(struct unpacker *unpacker, const struct block *block)
{
	unpacker->block = block;
	unpacker->loaded = 0;
	unpacker->in = (struct span){ unpacker->packed, 0 };
	if (unpacker->method)
		begin_stream(unpacker);
}

static bool bad_block(const struct unpacker *unpacker, const char *cause, struct error *error)
{
	const struct block *block = unpacker->block;

	return error_set(error, EBADMSG, "the block of frames %u to %u is damaged: %.200s",
			 block->first_frame + 1, block->first_frame + block->frames, cause);
}

static bool load_piece(struct unpacker *unpacker, struct error *error)
{
	off_t offset = unpacker->block->offset + unpacker->loaded;
	off_t left = unpacker->block->size - unpacker->loaded;

	unpacker->in = (struct span){ unpacker->packed, MIN(left, PIECE_SIZE) };
	unpacker->loaded += unpacker->in.size;
	return read_exactly(unpacker->fd, offset, unpacker->packed, unpacker->in.size, error);
}

/* Each success takes some input, fills some of @out, or ends the stream. */
static bool step(struct unpacker *unpacker, struct span *out, struct error *error)
{
	struct error cause;
	size_t before;

	if (!unpacker->in.size && !load_piece(unpacker, error))
		return false;
	/* A block may be several streams, one after another. */
	if (unpacker->stream_ended)
		begin_stream(unpacker);

	before = unpacker->in.size + out->size;
	if (!unpacker->method->step(unpacker->state, &unpacker->in, out, &unpacker->stream_ended,
				    &cause))
		return cause.code == EBADMSG ? bad_block(unpacker, cause.message, error) :
					       error_set(error, cause.code, "%s", cause.message);
	return unpacker->in.size + out->size < before || unpacker->stream_ended ||
	       bad_block(unpacker, "it is cut short, or holds less than the header says", error);
}

bool unpack(struct unpacker *unpacker, uint8_t *data, size_t size, struct error *error)
{
	off_t offset = unpacker->block->offset + unpacker->loaded;
	size_t done = 0;

	if (!unpacker->method) {
		unpacker->loaded += size;
		return !data || read_exactly(unpacker->fd, offset, data, size, error);
	}
	while (done < size) {
		size_t piece = MIN(size - done, PIECE_SIZE);
		struct span out = { data ? data + done : unpacker->dropped, piece };

		if (!step(unpacker, &out, error))
			return false;
		done += piece - out.size;
	}
	return true;
}

bool unpack_end(struct unpacker *unpacker, struct error *error)
{
	struct span out = { unpacker->dropped, 1 };

	while (unpacker->method && !unpacker->stream_ended && out.size)
		if (!step(unpacker, &out, error))
			return false;
	return out.size || bad_block(unpacker, "it holds more than the header says", error);
}
