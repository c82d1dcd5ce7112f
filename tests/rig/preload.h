/* What the two halves of the preload library share. */
#ifndef TESTS_RIG_PRELOAD_H
#define TESTS_RIG_PRELOAD_H

#include <dlfcn.h>

#include "tests/rig/kernel.h"

/* Declares hook_NAME under the C library's name, which its headers may have given another type. */
#define HOOK(type, name, ...)                                                                      \
	EXPORT type hook_##name(__VA_ARGS__) __asm__(#name);                                       \
	type hook_##name(__VA_ARGS__)

/* The function that hook_NAME hides: a sanitizer's, or the C library's. */
#define NEXT(name)                                                                                 \
	__extension__({                                                                            \
		static void *_Atomic next;                                                         \
		if (!next)                                                                         \
			next = dlsym(RTLD_NEXT, #name);                                            \
		(__typeof__(&hook_##name))next;                                                    \
	})

/* NULL unless the library was preloaded with CLCD_RIG set. */
extern struct board *preloaded_board;

/* Gives a descriptor its meaning. Needs the lock. Returns fd, or closes it and returns -EMFILE. */
int handle_adopt(int fd, const struct handle *handle);

/* Turns -errno into -1 and errno. */
int as_libc_result(int result);

#endif
