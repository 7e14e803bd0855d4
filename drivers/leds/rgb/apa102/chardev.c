// SPDX-License-Identifier: GPL-2.0-only
/* /dev/NAME: a stream of frames */

#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/uio.h>

#include "chardev.h"
#include "parse.h"
#include "sysfs.h"
#include "writer.h"

/* close() waits this long, on top of the time that the updates need. */
#define APA102_CLOSE_MS		2000
/* That time assumes at most this clock, as a bit-banged bus runs far below its own. */
#define APA102_SLOW_HZ		500000U
/* No signal can end the wait of an exiting process, so that wait is short. */
#define APA102_EXIT_MS		200

struct apa102_chardev {
	struct miscdevice misc;
	struct apa102_strip *strip;
	unsigned int length;
	long close_timeout;
};

/* An open file may outlive the device, so it has copies of what it needs. */
struct apa102_file {
	struct device *dev;
	struct apa102_strip *strip;
	struct apa102_writer *writer;
	unsigned int length;
	long close_timeout;

	/* Serializes the writes through this file, and guards the fields below. */
	struct mutex write_lock;
	enum apa102_format format;	/* also read without the lock */
	u32 priority;			/* of its layer; also read without the lock */
	bool written;
	bool hinted;			/* the log has said that text was written */
};

static size_t apa102_frame_size(const struct apa102_file *f)
{
	return f->length * apa102_pixel_size(READ_ONCE(f->format));
}

/* Does this look like "echo ff8800", from someone who takes the device for a text file? */
static bool apa102_is_text(struct iov_iter *from)
{
	static const char *const off = "off";
	size_t i, len = iov_iter_count(from);
	bool words = false;
	char text[32];
	u32 value;

	if (len > sizeof(text) || !copy_from_iter_full(text, len, from))
		return false;
	iov_iter_revert(from, len);

	for (i = 0; i < len; i++) {
		if (!isascii(text[i]) || !(isprint(text[i]) || isspace(text[i])))
			return false;
		words |= isalnum(text[i]);
	}
	return words && (text[len - 1] == '\n' || !apa102_parse_color(text, len, &value) ||
			 !apa102_parse_name(text, len, &off, 1, &value));
}

static ssize_t apa102_write_iter(struct kiocb *iocb, struct iov_iter *from)
{
	struct apa102_file *f = iocb->ki_filp->private_data;
	unsigned int flags = iocb->ki_flags & IOCB_DSYNC ? APA102_SYNC : 0;
	ssize_t ret;

	if (apa102_strip_is_gone(f->strip))
		return -ENODEV;

	if (iocb->ki_filp->f_flags & O_NONBLOCK || iocb->ki_flags & IOCB_NOWAIT) {
		flags |= APA102_NONBLOCK;
		if (!mutex_trylock(&f->write_lock))
			return -EAGAIN;
	} else if (mutex_lock_interruptible(&f->write_lock)) {
		return -ERESTARTSYS;
	}

	if (!f->written && apa102_is_text(from)) {
		dev_warn_ratelimited(f->dev, "text was taken as pixels: write a colour such as ff8800 to the attribute \"fill\"\n");
		f->hinted = true;
	}
	f->written = true;

	/* Python and others seek to the end when they open a file for appending. */
	if (iocb->ki_flags & IOCB_APPEND && iocb->ki_pos >= apa102_frame_size(f))
		iocb->ki_pos = 0;

	ret = apa102_writer_write(f->writer, &iocb->ki_pos, from, flags);
	mutex_unlock(&f->write_lock);
	return ret;
}

static ssize_t apa102_read_iter(struct kiocb *iocb, struct iov_iter *to)
{
	struct apa102_file *f = iocb->ki_filp->private_data;
	enum apa102_format format = READ_ONCE(f->format);
	size_t size = f->length * apa102_pixel_size(format);
	size_t offset = min_t(loff_t, iocb->ki_pos, size);
	size_t len = min(iov_iter_count(to), size - offset);
	u8 *data = kvmalloc(len, GFP_KERNEL);
	ssize_t ret;

	ret = data ? apa102_writer_read(f->writer, format, offset, data, len) : -ENOMEM;
	if (!ret && len) {
		len = copy_to_iter(data, len, to);
		iocb->ki_pos += len;
		ret = len ?: -EFAULT;
	}
	kvfree(data);
	return ret;
}

static loff_t apa102_llseek(struct file *file, loff_t offset, int whence)
{
	struct apa102_file *f = file->private_data;

	if (apa102_strip_is_gone(f->strip))
		return -ENODEV;

	return generic_file_llseek_size(file, offset, whence, OFFSET_MAX, apa102_frame_size(f));
}

static __poll_t apa102_poll(struct file *file, poll_table *wait)
{
	struct apa102_file *f = file->private_data;
	int room;

	poll_wait(file, apa102_strip_room(f->strip), wait);
	/* Pairs with wq_has_sleeper(); poll_wait() lacks it in older kernels. */
	smp_mb();

	room = apa102_writer_has_room(f->writer);
	if (room < 0)
		return EPOLLERR | EPOLLHUP;
	if (room)
		return EPOLLIN | EPOLLRDNORM | EPOLLOUT | EPOLLWRNORM;
	return EPOLLIN | EPOLLRDNORM;
}

static int apa102_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct apa102_file *f = file->private_data;

	return apa102_writer_fsync(f->writer);
}

static int apa102_flush(struct file *file, fl_owner_t id)
{
	struct apa102_file *f = file->private_data;

	/* Only the last close counts: shells close duplicates even in the middle of a frame. */
	if (file_count(file) > 1)
		return apa102_strip_is_gone(f->strip) ? -ENODEV : 0;

	return apa102_writer_close(f->writer, current->flags & PF_EXITING ?
				   msecs_to_jiffies(APA102_EXIT_MS) : f->close_timeout);
}

static int apa102_set_format(struct file *file, u32 format)
{
	struct apa102_file *f = file->private_data;
	int ret;

	if (format >= APA102_FORMATS)
		return -EINVAL;
	if (!mutex_trylock(&f->write_lock))
		return -EBUSY;

	ret = apa102_writer_set_format(f->writer, format);
	if (!ret) {
		WRITE_ONCE(f->format, format);
		vfs_setpos(file, 0, OFFSET_MAX);
	}
	mutex_unlock(&f->write_lock);
	return ret;
}

static int apa102_set_layer(struct file *file, u32 priority)
{
	struct apa102_file *f = file->private_data;
	int ret;

	if (!(file->f_mode & FMODE_WRITE))
		return -EBADF;
	if (priority > APA102_MAX_PRIORITY)
		return -EINVAL;
	if (!mutex_trylock(&f->write_lock))
		return -EBUSY;

	ret = apa102_writer_set_layer(f->writer, priority);
	if (!ret) {
		WRITE_ONCE(f->priority, priority);
		/* The new plane may have room where the old one had none. */
		wake_up_interruptible(apa102_strip_room(f->strip));
	}
	mutex_unlock(&f->write_lock);
	return ret;
}

static long apa102_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct apa102_file *f = file->private_data;
	u32 __user *user = (u32 __user *)arg;
	u32 value;

	if (apa102_strip_is_gone(f->strip))
		return -ENODEV;

	switch (cmd) {
	case APA102_IOC_GET_FORMAT:
		value = READ_ONCE(f->format);
		return put_user(value, user);
	case APA102_IOC_SET_FORMAT:
		return get_user(value, user) ?: apa102_set_format(file, value);
	case APA102_IOC_GET_LAYER:
		value = READ_ONCE(f->priority);
		return put_user(value, user);
	case APA102_IOC_SET_LAYER:
		return get_user(value, user) ?: apa102_set_layer(file, value);
	default:
		return -ENOTTY;
	}
}

static void apa102_show_fdinfo(struct seq_file *m, struct file *file)
{
	struct apa102_file *f = file->private_data;

	seq_printf(m, "apa102-layer:\t%u\n",
		   apa102_strip_is_gone(f->strip) ? 0 : READ_ONCE(f->priority));
}

static int apa102_release(struct inode *inode, struct file *file)
{
	struct apa102_file *f = file->private_data;

	if (apa102_writer_free(f->writer) && !f->hinted)
		dev_warn_ratelimited(f->dev, "dropped part of a pixel: %s takes %u bytes for each\n",
				     apa102_format_names[f->format], apa102_pixel_size(f->format));
	put_device(f->dev);
	mutex_destroy(&f->write_lock);
	kfree(f);
	return 0;
}

/*
 * misc_open() holds a lock that all misc devices share. So this device cannot go
 * away here, and this function must not wait for the strip.
 */
static int apa102_open(struct inode *inode, struct file *file)
{
	struct apa102_chardev *chardev = container_of(file->private_data,
						      struct apa102_chardev, misc);
	struct apa102_file *f = kzalloc(sizeof(*f), GFP_KERNEL_ACCOUNT);

	if (!f)
		return -ENOMEM;

	f->strip = chardev->strip;
	f->length = chardev->length;
	f->close_timeout = chardev->close_timeout;
	f->format = apa102_strip_setting(f->strip, APA102_FORMAT);
	f->writer = apa102_writer_alloc(f->strip, file->f_mode & FMODE_WRITE ? f->length : 0,
					f->format);
	if (!f->writer) {
		kfree(f);
		return -ENOMEM;
	}

	f->dev = get_device(chardev->misc.parent);
	mutex_init(&f->write_lock);
	file->private_data = f;
	file->f_mode |= FMODE_NOWAIT;
	return 0;
}

static const struct file_operations apa102_fops = {
	.owner = THIS_MODULE,
	.open = apa102_open,
	.read_iter = apa102_read_iter,
	.write_iter = apa102_write_iter,
	.splice_write = iter_file_splice_write,
	.llseek = apa102_llseek,
	.poll = apa102_poll,
	.unlocked_ioctl = apa102_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.fsync = apa102_fsync,
	.flush = apa102_flush,
	.release = apa102_release,
	.show_fdinfo = apa102_show_fdinfo,
};

/* In jiffies: enough for the supply to rise and for three updates, as two may be ahead */
static long apa102_close_timeout(const struct apa102_config *config)
{
	u64 bits = 3 * BITS_PER_BYTE * apa102_update_size(config->chain.chip, config->chain.leds);
	u64 ms = div_u64(bits * MSEC_PER_SEC, min(config->speed_hz, APA102_SLOW_HZ));

	return msecs_to_jiffies(min_t(u64, APA102_CLOSE_MS + config->power_on_ms + ms, INT_MAX));
}

struct apa102_chardev *apa102_chardev_register(struct device *dev, const char *name,
					       struct apa102_strip *strip,
					       const struct apa102_config *config)
{
	struct apa102_chardev *chardev = devm_kzalloc(dev, sizeof(*chardev), GFP_KERNEL);
	int ret;

	if (!chardev)
		return ERR_PTR(-ENOMEM);

	chardev->strip = strip;
	chardev->length = config->shape.pixels;
	chardev->close_timeout = apa102_close_timeout(config);
	chardev->misc.minor = MISC_DYNAMIC_MINOR;
	chardev->misc.name = name;
	chardev->misc.fops = &apa102_fops;
	chardev->misc.parent = dev;
	chardev->misc.groups = devm_apa102_sysfs_groups(dev, strip, config);

	ret = chardev->misc.groups ? misc_register(&chardev->misc) : -ENOMEM;
	return ret ? ERR_PTR(ret) : chardev;
}

/* Files that are open keep working until apa102_strip_stop(). */
void apa102_chardev_unregister(struct apa102_chardev *chardev)
{
	misc_deregister(&chardev->misc);
}
