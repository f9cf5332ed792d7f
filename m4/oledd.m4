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

# OLEDD_SYSTEM_DIR(NAME, PACKAGE, VARIABLE, FALLBACK, [SUFFIX])
# Adds --with-NAME. Under /usr the default is PACKAGE's VARIABLE. Any other prefix is never left:
# there it is PREFIX/FALLBACK, which systemd and udev also search if the prefix is /usr/local.
AC_DEFUN([OLEDD_SYSTEM_DIR],
[AC_ARG_WITH([$1],
	[AS_HELP_STRING([--with-$1=DIR], [@<:@PREFIX/$4$5, or from pkg-config for /usr@:>@])],
	[AS_CASE([$withval], [yes|no], [AC_MSG_ERROR([--with-$1 needs a folder])])
	$1=$withval],
	[oledd_dir=
	AS_IF([test "$prefix" = /usr], [oledd_dir=`$PKG_CONFIG --variable=$3 $2 2>/dev/null`])
	AS_IF([test -z "$oledd_dir"], [oledd_dir='${prefix}/$4'])
	$1=${oledd_dir}$5])
AC_SUBST([$1])])
