/* Keeps a secret that was given in the wrong place out of messages and logs. */
#ifndef PROTO_SECRET_H
#define PROTO_SECRET_H

/*
 * What to call a secret's file that could not be read for the errno `error`: `path`, unless no such
 * file exists and `path` may be the secret itself. Then it is a static text.
 */
const char *secret_file_name(const char *path, int error);

/* The rest of `text` after any USER:PASSWORD@, from the @ on; or all of it. */
const char *secret_skip_login(const char *text);

#endif
