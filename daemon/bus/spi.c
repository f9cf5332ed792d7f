/* 4-wire SPI through spidev, with D/C# on a GPIO line (SSD1305, 8.1.3). */
#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/bus/wired.h"
#include "daemon/log.h"
#include "daemon/util.h"

enum { WORD_BITS = 8, DEFAULT_BUFSIZ = 4096 };

#define SYSTEM_CALLS_NS (20 * MICROSECOND) /* a first guess, for D/C and the transfer */

struct spi {
	struct wired wired;
	struct gpio_outputs *dc;
	uint32_t hz;
	bool held; /* the last run asked to stay selected */
};

static int transfer(struct spi *spi, const uint8_t *bytes, size_t length, bool stay_selected)
{
	struct spi_ioc_transfer call = {
		.tx_buf = (uintptr_t)bytes,
		.len = length,
		.speed_hz = spi->hz,
		.bits_per_word = WORD_BITS,
		.cs_change = stay_selected, /* its meaning on a message's last transfer */
	};

	return ioctl(spi->wired.fd, SPI_IOC_MESSAGE(1), &call) < 0 ? -errno : 0;
}

static int write_run(struct spi *spi, const struct bus_run *run, struct why *why)
{
	struct bus *bus = &spi->wired.bus;
	int error = gpio_outputs_set(spi->dc, run->data, why);

	if (error)
		return why_set(why, error, "D/C: %s", why->text);
	for (size_t sent = 0; sent < run->length;) {
		size_t length = MIN(run->length - sent, bus->cost.max_length);
		bool last = sent + length == run->length;

		error = transfer(spi, run->bytes + sent, length, run->hold || (spi->held && !last));
		if (!error) {
			sent += length;
			bus->bytes += length;
			bus->transfers++;
		} else if (error == -EMSGSIZE && length > 1) {
			bus->cost.max_length = length / 2; /* nothing was sent */
		} else {
			return why_set(why, error, "cannot write at %lu Hz: %s",
			               (unsigned long)spi->hz, strerror(-error));
		}
	}
	return 0;
}

static int spi_write(struct wired *wired, const struct bus_run *runs, size_t count, struct why *why)
{
	struct spi *spi = CONTAINER_OF(wired, struct spi, wired);
	size_t max_length = wired->bus.cost.max_length;
	int error = 0;

	for (size_t i = 0; i < count && !error; i++) {
		if (!runs[i].length)
			continue;
		error = write_run(spi, &runs[i], why);
		spi->held = runs[i].hold && !error;
	}
	if (max_length != wired->bus.cost.max_length)
		log_info("%s: the driver refuses long transfers; sending at most %zu bytes in each",
		         wired->name, wired->bus.cost.max_length);
	return error;
}

/* The most that spidev takes in one call. */
static size_t read_bufsiz(void)
{
	char text[16] = "";
	int fd = open("/sys/module/spidev/parameters/bufsiz", O_RDONLY | O_CLOEXEC);
	long size = 0;

	if (fd >= 0) {
		if (read(fd, text, sizeof(text) - 1) > 0)
			size = strtol(text, NULL, 10);
		close(fd);
	}
	return size > 0 ? (size_t)size : DEFAULT_BUFSIZ;
}

static int spi_setup(struct wired *wired, const struct bus_config *config, struct why *why)
{
	struct spi *spi = CONTAINER_OF(wired, struct spi, wired);
	uint8_t mode = SPI_MODE_0, bits = WORD_BITS;
	const char *dc = config->dc;

	spi->hz = config->hz;
	if (!spi->hz)
		return why_set(why, -EINVAL, "SPI needs a clock rate: give it with --hz");
	if (!*dc)
		return why_set(why, -EINVAL, "4-wire SPI needs a D/C line: name it with --dc");
	/* Mode and word size stay as the device's last user left them. */
	if (ioctl(wired->fd, SPI_IOC_WR_MODE, &mode) < 0 ||
	    ioctl(wired->fd, SPI_IOC_WR_BITS_PER_WORD, &bits) < 0 ||
	    ioctl(wired->fd, SPI_IOC_WR_MAX_SPEED_HZ, &spi->hz) < 0)
		return why_set(why, -errno, "%s: %s",
		               errno == ENOTTY ? "not an SPI device" : "cannot set mode and speed",
		               strerror(errno));
	spi->dc = gpio_outputs_open(&dc, 1, 0, why);
	if (!spi->dc)
		return why_set(why, -ENODEV, "D/C: %s", why->text);
	wired->bus.cost = (struct bus_cost){
		.byte_ns = WORD_BITS * SECOND / spi->hz,
		.transfer_ns = SYSTEM_CALLS_NS,
		.max_length = read_bufsiz(),
	};
	return 0;
}

static void spi_release(struct wired *wired)
{
	gpio_outputs_close(CONTAINER_OF(wired, struct spi, wired)->dc);
}

struct bus *spi_open(const struct bus_config *config, struct clock *clock, struct why *why)
{
	static const struct node_class node = {
		.group = "spi",
		.if_missing = "enable SPI (Raspberry Pi: dtparam=spi=on in config.txt) and run "
			      "\"modprobe spidev\"; \"ls /dev/spidev*\" lists the devices",
	};
	static const struct wired_ops ops = {
		.size = sizeof(struct spi),
		.node = &node,
		.setup = spi_setup,
		.write = spi_write,
		.release = spi_release,
	};

	return wired_open(&ops, config, clock, why);
}
