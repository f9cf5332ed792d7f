dnl OLEDD_TRY_CFLAGS(FLAG...): adds to OLEDD_CFLAGS each flag that the compiler takes.
AC_DEFUN([OLEDD_TRY_CFLAGS], [
for oledd_flag in m4_normalize([$1]); do
	AC_MSG_CHECKING([whether $CC accepts $oledd_flag])
	oledd_saved=$CFLAGS
	CFLAGS="$CFLAGS -Werror $oledd_flag"
	AC_COMPILE_IFELSE([AC_LANG_SOURCE([int probe;])],
		[OLEDD_CFLAGS="$OLEDD_CFLAGS $oledd_flag"; AC_MSG_RESULT([yes])],
		[AC_MSG_RESULT([no])])
	CFLAGS=$oledd_saved
done])
