// SPDX-License-Identifier: GPL-2.0-only
/* Answers read(), write() and the ioctls as the kernel's spidev does */

#include <endian.h>
#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include <linux/spi/spidev.h>

#include "base/event.h"

#include "spidev.h"

#define KEPT_MODES	(SPI_CPHA | SPI_CPOL | SPI_CS_HIGH | SPI_LSB_FIRST | \
			 SPI_3WIRE | SPI_NO_CS | SPI_READY)
/* The SPI core drops these without an error, on a controller that lacks them. */
#define TX_MODES	(SPI_TX_DUAL | SPI_TX_QUAD)
#define RX_MODES	(SPI_RX_DUAL | SPI_RX_QUAD)
#define WIDE_MODES	(TX_MODES | RX_MODES | SPI_TX_OCTAL | SPI_RX_OCTAL)

/* The most that FUSE copies for one call, in each direction */
#define MAX_COPY	(32 * 4096)
/* So many zeros end any word and make a start frame. More would change nothing. */
#define ENOUGH_ZEROS	(2 * WORD_SIZE)

/* A transfer without a buffer sends zeros, and every transfer receives zeros. */
static uint8_t zeros[MAX_COPY];

/*
 * One round of an ioctl. We cannot read the caller's memory, so we tell the
 * kernel which parts we need, and it repeats the call with a copy of those.
 */
struct call {
	fuse_req_t req;
	struct spidev *spidev;
	unsigned int command;
	void *argument;
	bool compat;
	const uint8_t *in;
	size_t in_size;
	size_t out_size;
};

static bool is_word_size(unsigned int bits)
{
	return bits == 8 || bits == 16 || bits == 32;
}

static uint8_t mirror(uint8_t byte)
{
	byte = byte << 4 | byte >> 4;
	byte = (byte & 0x33) << 2 | (byte >> 2 & 0x33);
	return (byte & 0x55) << 1 | (byte >> 1 & 0x55);
}

/* Feed the stream what the data line would carry: SPI words of @bits, or else zeros. */
static void shift_out(struct spidev *spidev, const uint8_t *data, size_t size, unsigned int bits)
{
	bool lsb_first = spidev->state.mode & SPI_LSB_FIRST;
	/* Words lie in memory in the CPU's byte order. */
	size_t i, swap = lsb_first == (BYTE_ORDER == LITTLE_ENDIAN) ? 0 : bits / 8 - 1;

	spidev->heard = true;
	if (!data) {
		stream_feed(spidev->stream, zeros, MIN(size, ENOUGH_ZEROS));
	} else if (!lsb_first && !swap) {
		stream_feed(spidev->stream, data, size);
	} else {
		for (i = 0; i < size; i++) {
			uint8_t byte = lsb_first ? mirror(data[i ^ swap]) : data[i ^ swap];

			stream_feed(spidev->stream, &byte, 1);
		}
	}
}

static void get_setting(const struct call *call, uint32_t value)
{
	struct iovec out = { call->argument, _IOC_SIZE(call->command) };
	uint8_t byte = value;

	if (!call->out_size)
		fuse_reply_ioctl_retry(call->req, NULL, 0, &out, 1);
	else
		fuse_reply_ioctl(call->req, 0, out.iov_len == 1 ? (void *)&byte : &value,
				 out.iov_len);
}

static bool is_mode(uint32_t mode)
{
	return !(mode & ~(KEPT_MODES | WIDE_MODES)) &&
	       (mode & TX_MODES) != TX_MODES && (mode & RX_MODES) != RX_MODES &&
	       !(mode & SPI_3WIRE && mode & WIDE_MODES);
}

static bool change(struct spidev_state *state, unsigned int command, uint32_t value)
{
	switch (command) {
	case SPI_IOC_WR_LSB_FIRST:
		state->mode = (state->mode & ~SPI_LSB_FIRST) | (value ? SPI_LSB_FIRST : 0);
		return true;
	case SPI_IOC_WR_BITS_PER_WORD:
		if (value && !is_word_size(value))
			return false;
		state->bits = value ?: 8;
		return true;
	case SPI_IOC_WR_MAX_SPEED_HZ:
		if (!value)
			return false;
		state->speed_hz = value;
		return true;
	default:
		if (!is_mode(value))
			return false;
		state->mode = value & KEPT_MODES;
		return true;
	}
}

static void set_setting(const struct call *call)
{
	struct iovec in = { call->argument, _IOC_SIZE(call->command) };
	uint32_t value;

	if (call->in_size != in.iov_len) {
		fuse_reply_ioctl_retry(call->req, &in, 1, NULL, 0);
		return;
	}

	if (in.iov_len == 1)
		value = *call->in;
	else
		memcpy(&value, call->in, sizeof(value));

	if (change(&call->spidev->state, call->command, value))
		fuse_reply_ioctl(call->req, 0, NULL, 0);
	else
		fuse_reply_err(call->req, EINVAL);
}

/* The caller's memory that a message needs, in one direction */
struct pieces {
	struct iovec list[FUSE_IOCTL_MAX_IOV];
	size_t count;
	size_t size;
};

static bool add_piece(struct pieces *pieces, const struct call *call, __u64 address, size_t size)
{
	if (!address || !size)
		return true;
	if (pieces->count == FUSE_IOCTL_MAX_IOV || size > MAX_COPY - pieces->size)
		return false;

	/* A 32-bit program may have sign-extended its pointer. */
	if (call->compat)
		address = (uint32_t)address;
	pieces->list[pieces->count++] = (struct iovec){ (void *)(uintptr_t)address, size };
	pieces->size += size;
	return true;
}

static struct spi_ioc_transfer transfer_at(const struct call *call, size_t offset)
{
	struct spi_ioc_transfer transfer;

	memcpy(&transfer, call->in + offset, sizeof(transfer));
	if (!transfer.bits_per_word)
		transfer.bits_per_word = call->spidev->state.bits;
	return transfer;
}

/* Add the transfers' buffers. Returns their total length or a negative errno. */
static int plan(const struct call *call, struct pieces *in, struct pieces *out)
{
	struct spi_ioc_transfer t;
	uint64_t total = 0;
	size_t at;

	for (at = 0; at < _IOC_SIZE(call->command); at += sizeof(t)) {
		t = transfer_at(call, at);
		total += t.len;
		if (total > INT_MAX || !add_piece(in, call, t.tx_buf, t.len) ||
		    !add_piece(out, call, t.rx_buf, t.len) ||
		    in->count + out->count > FUSE_IOCTL_MAX_IOV)
			return -EMSGSIZE;

		if (!is_word_size(t.bits_per_word) || t.len % (t.bits_per_word / 8) ||
		    (t.tx_buf && t.tx_nbits > 1) || (t.rx_buf && t.rx_nbits > 1))
			return -EINVAL;
	}
	return total;
}

static void run(const struct call *call)
{
	size_t at, size = _IOC_SIZE(call->command);
	const uint8_t *data = call->in + size;
	struct spi_ioc_transfer t;

	for (at = 0; at < size && !event_stopped(); at += sizeof(t)) {
		t = transfer_at(call, at);
		shift_out(call->spidev, t.tx_buf ? data : NULL, t.len, t.bits_per_word);
		if (t.tx_buf)
			data += t.len;
		/* Some programs time their frames by it. */
		if (t.delay_usecs)
			usleep(t.delay_usecs);
	}
}

/* SPI_IOC_MESSAGE takes three rounds: with nothing, with the transfers, and with their data. */
static void message(const struct call *call)
{
	size_t size = _IOC_SIZE(call->command);
	static struct pieces in, out;
	int total = 0;

	in.list[0] = (struct iovec){ call->argument, size };
	in.count = 1;
	in.size = size;
	out.count = 0;
	out.size = 0;
	call->spidev->heard = true;

	if (size % sizeof(struct spi_ioc_transfer))
		total = -EINVAL;
	else if (call->in_size >= size)
		total = plan(call, &in, &out);

	if (total < 0) {
		fuse_reply_err(call->req, -total);
	} else if (call->in_size != in.size || call->out_size != out.size) {
		fuse_reply_ioctl_retry(call->req, in.list, in.count, out.list, out.count);
	} else {
		run(call);
		fuse_reply_ioctl(call->req, total, zeros, out.size);
	}
}

static void spidev_ioctl(fuse_req_t req, int command, void *argument, struct fuse_file_info *file,
			 unsigned int flags, const void *in, size_t in_size, size_t out_size)
{
	struct spidev *spidev = fuse_req_userdata(req);
	struct call call = {
		req, spidev, command, argument, flags & FUSE_IOCTL_COMPAT, in, in_size, out_size
	};

	switch (call.command) {
	case SPI_IOC_RD_MODE:
	case SPI_IOC_RD_MODE32:
		get_setting(&call, spidev->state.mode);
		break;
	case SPI_IOC_RD_LSB_FIRST:
		get_setting(&call, !!(spidev->state.mode & SPI_LSB_FIRST));
		break;
	case SPI_IOC_RD_BITS_PER_WORD:
		get_setting(&call, spidev->state.bits);
		break;
	case SPI_IOC_RD_MAX_SPEED_HZ:
		get_setting(&call, spidev->state.speed_hz);
		break;
	case SPI_IOC_WR_MODE:
	case SPI_IOC_WR_MODE32:
	case SPI_IOC_WR_LSB_FIRST:
	case SPI_IOC_WR_BITS_PER_WORD:
	case SPI_IOC_WR_MAX_SPEED_HZ:
		set_setting(&call);
		break;
	default:
		if ((call.command & ~IOCSIZE_MASK) == SPI_IOC_MESSAGE(0))
			message(&call);
		else
			fuse_reply_err(req, ENOTTY);
	}
}

/* If @size is no whole number of SPI words, this answers EINVAL and returns false. */
static bool half_duplex(fuse_req_t req, const char *data, size_t size)
{
	struct spidev *spidev = fuse_req_userdata(req);

	if (size % (spidev->state.bits / 8)) {
		fuse_reply_err(req, EINVAL);
		return false;
	}
	shift_out(spidev, (const uint8_t *)data, size, spidev->state.bits);
	return true;
}

static void spidev_read(fuse_req_t req, size_t size, off_t offset, struct fuse_file_info *file)
{
	if (half_duplex(req, NULL, size))
		fuse_reply_buf(req, (const char *)zeros, MIN(size, sizeof(zeros)));
}

static void spidev_write(fuse_req_t req, const char *data, size_t size, off_t offset,
			 struct fuse_file_info *file)
{
	if (half_duplex(req, data, size))
		fuse_reply_write(req, size);
}

static void spidev_open(fuse_req_t req, struct fuse_file_info *file)
{
	struct spidev *spidev = fuse_req_userdata(req);

	/* The reply fails if the caller has been killed, and then no release follows. */
	if (!fuse_reply_open(req, file) && !spidev->state.users++)
		spidev->state.speed_hz = spidev->default_hz;
}

static void spidev_release(fuse_req_t req, struct fuse_file_info *file)
{
	struct spidev *spidev = fuse_req_userdata(req);

	spidev->state.users--;
	fuse_reply_err(req, 0);
}

static void spidev_init(void *data, struct fuse_conn_info *connection)
{
	struct spidev *spidev = data;

	/*
	 * The kernel cuts a longer write into pieces, and the writer can be killed
	 * only between them. So a piece should hold a whole frame, but not many.
	 */
	connection->max_write = MIN(connection->max_write,
				    4096 + 2 * WORD_SIZE * spidev->stream->pixels);
}

const struct cuse_lowlevel_ops spidev_ops = {
	.init = spidev_init,
	.open = spidev_open,
	.release = spidev_release,
	.read = spidev_read,
	.write = spidev_write,
	.ioctl = spidev_ioctl,
};
