/*
 * Preloaded, this makes any descriptor answer like an I2C adapter at 400 kHz: a write sleeps for as
 * long as its bits would take. It keeps its counts, and that of allocations, in the file that
 * $STANDIN_METER names.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { CLOCK_NS = 2500, CLOCKS_PER_BYTE = 9, CLOCKS_PER_MESSAGE = 2 };

/* drivers.py reads this. */
struct meter {
	_Atomic uint64_t bytes, messages, allocations;
};

static struct meter before_main, *meter = &before_main;

__attribute__((constructor)) static void open_meter(void)
{
	const char *path = getenv("STANDIN_METER");
	const int fd = open(path ? path : "", O_RDWR);
	void *shared = mmap(NULL, sizeof(*meter), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	if (shared == MAP_FAILED) {
		perror("$STANDIN_METER");
		exit(1);
	}
	close(fd);
	meter = shared;
}

static void send_message(size_t length)
{
	const size_t bytes = 1 + length; /* the address goes first */
	const long ns = (bytes * CLOCKS_PER_BYTE + CLOCKS_PER_MESSAGE) * CLOCK_NS;

	meter->bytes += bytes;
	meter->messages++;
	nanosleep(&(struct timespec){ ns / 1000000000, ns % 1000000000 }, NULL);
}

static int refuse(void)
{
	errno = EOPNOTSUPP;
	return -1;
}

static int plain_transfer(const struct i2c_rdwr_ioctl_data *call)
{
	for (unsigned n = 0; n < call->nmsgs; n++) {
		if (call->msgs[n].flags & I2C_M_RD)
			return refuse();
		send_message(call->msgs[n].len);
	}
	return call->nmsgs;
}

static int smbus_transfer(const struct i2c_smbus_ioctl_data *call)
{
	if (call->read_write != I2C_SMBUS_WRITE || call->size != I2C_SMBUS_I2C_BLOCK_DATA)
		return refuse();
	send_message(1 + call->data->block[0]);
	return 0;
}

int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;
	void *argument;

	va_start(arguments, request);
	argument = va_arg(arguments, void *);
	va_end(arguments);
	switch (request) {
	case I2C_FUNCS:
		/* smbus2 gives room for only 32 bits, and oledd's long starts as 0. */
		*(uint32_t *)argument = I2C_FUNC_I2C | I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;
		return 0;
	case I2C_SLAVE:
		return 0;
	case I2C_RDWR:
		return plain_transfer(argument);
	case I2C_SMBUS:
		return smbus_transfer(argument);
	default:
		return syscall(SYS_ioctl, fd, request, argument);
	}
}

/* glibc's own allocator, under its other names. */
void *real_malloc(size_t size) __asm__("__libc_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *real_realloc(void *old, size_t size) __asm__("__libc_realloc");

void *malloc(size_t size)
{
	meter->allocations++;
	return real_malloc(size);
}

void *calloc(size_t count, size_t size)
{
	meter->allocations++;
	return real_calloc(count, size);
}

void *realloc(void *old, size_t size)
{
	meter->allocations++;
	return real_realloc(old, size);
}
