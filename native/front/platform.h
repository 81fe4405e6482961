/* What the front library needs of the operating system. posix.c and windows.c each supply it. */
#ifndef PLATFORM_H
#define PLATFORM_H

#include <stdbool.h>

#if defined(_WIN32)
#define LIBRARY_SUFFIX ".dll"
#elif defined(__APPLE__)
#define LIBRARY_SUFFIX ".dylib"
#else
#define LIBRARY_SUFFIX ".so"
#endif

/* This library's folder, as a full path in UTF-8 that ends in a separator. */
const char *platform_folder(void);

/* Loads a library from that folder; or gives null, and platform_fault says why. */
void *platform_open(const char *file);
const char *platform_fault(void);
void *platform_symbol(void *library, const char *name);

/* The first call runs the action, and every other waits for it. */
void platform_once(void (*action)(void));

/* Runs the action, and undoes what it does to SIGPIPE: an engine starts by ignoring that signal. */
void platform_keep_sigpipe(void (*action)(void));

/* Runs the action in the child of each later fork. */
void platform_after_fork(void (*action)(void));

#endif
