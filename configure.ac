AC_PREREQ([2.69])
AC_INIT([clcd], [1.0.0])
AC_CONFIG_SRCDIR([protocol/words.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_AWK
AC_PROG_SED
: "${AR_FLAGS=cr}" "${ARFLAGS=cr}"
AC_SUBST([ARFLAGS])
AM_PROG_AR
LT_INIT([disable-static])

PKG_CHECK_MODULES([GPIOD], [libgpiod >= 1.6])
PKG_CHECK_EXISTS([libgpiod >= 2], [gpiod_api=2], [gpiod_api=1])
AM_CONDITIONAL([GPIOD_V2], [test "$gpiod_api" = 2])
PKG_CHECK_MODULES([SYSTEMD], [libsystemd])
PKG_CHECK_MODULES([EVENT], [libevent_core >= 2.1])
PKG_CHECK_MODULES([INIH], [inih])
PKG_CHECK_MODULES([UTF8PROC], [libutf8proc >= 2.5])

dnl Only "make check" needs these, and it fails without them.
PKG_CHECK_MODULES([CMOCKA], [cmocka], [], [CMOCKA_LIBS=-lcmocka])
AC_ARG_VAR([PYTHON], [a Python 3 with pytest and pytest-xdist, for "make check"])
AC_PATH_PROG([PYTHON], [python3], [python3], [/usr/bin$PATH_SEPARATOR$PATH])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

AC_ARG_ENABLE([libfuzzer],
	[AS_HELP_STRING([--enable-libfuzzer], [link the fuzz targets with libFuzzer (needs clang)])])
AM_CONDITIONAL([LIBFUZZER], [test "$enable_libfuzzer" = yes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT

AC_MSG_NOTICE([using the libgpiod $gpiod_api API])
