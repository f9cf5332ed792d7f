/* Inside this folder: what the colour chips' tables and encoders share. */
#ifndef CHIPS_COLOR_H
#define CHIPS_COLOR_H

#include "daemon/chips/family.h"

/* Where colour chips differ in ways that a setting's rule cannot say. */
struct color_model {
	uint8_t swap_bit;      /* of the format register, exchanges A and C; 0 if there is none */
	uint8_t power_save[2]; /* the argument for off and on */
	uint8_t supply_base;   /* the master configuration with no internal supply selected */
	uint8_t precharge_opcode; /* the first of three, one for each colour */
	uint16_t widening; /* 256 colours: the low bits of each channel that copy its top bit */
};

extern const struct chip_family color_family;

/* The 16 bits that RAM holds once this RGB565 pixel has been written. */
uint16_t color_stored(const struct chip_setup *setup, uint16_t pixel);

/* Of the brightest grey level, in display clocks. */
enum { COLOR_LONGEST_PULSE = 125 };

/* The longest that any drawing command may keep the chip busy. */
enum { COLOR_LONGEST_DRAW_NS = 10000000 };

#endif
