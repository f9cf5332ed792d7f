/*
 * Files of /proc and /sys, under a root folder that is NULL for this machine.
 *
 * Under any other root nothing of this machine is read. There, three files stand in for the calls
 * that no file answers; oledd-status(8) gives their lines.
 */
#ifndef STATUS_FILES_H
#define STATUS_FILES_H

#include <stdbool.h>
#include <stdio.h>

#define STAND_IN_ADDRESSES "/addresses"
#define STAND_IN_DISKS "/disks"
#define STAND_IN_UNITS "/failed-units"

enum { LINE_SIZE = 512 };

/* `path` starts with a slash. NULL if it cannot be opened; else the caller closes it. */
FILE *file_open(const char *root, const char *path);

/* The first line, without its end. False if there is none. */
bool file_line(const char *root, const char *path, char line[LINE_SIZE]);

/* The number that the file starts with, or NAN. */
double file_number(const char *root, const char *path);

/* Copies as much as fits, as printable UTF-8. */
void copy_printable(char *to, size_t size, const char *text);

#endif
