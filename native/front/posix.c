#define _GNU_SOURCE
#include "platform.h"

#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char folder[PATH_MAX];

/* This runs as the library is loaded: its path may be relative, and the program may yet change directory. */
__attribute__((constructor)) static void find_folder(void)
{
    Dl_info library;
    if (dladdr(folder, &library) != 0 && realpath(library.dli_fname, folder) != NULL)
        strrchr(folder, '/')[1] = '\0';
    else
        folder[0] = '\0';
}

const char *platform_folder(void) { return folder; }

void *platform_open(const char *file)
{
    char path[PATH_MAX + NAME_MAX];
    snprintf(path, sizeof path, "%s%s", folder, file);
    return dlopen(path, RTLD_NOW | RTLD_LOCAL);
}

const char *platform_fault(void) { return dlerror(); }

void *platform_symbol(void *library, const char *name) { return dlsym(library, name); }

void platform_once(void (*action)(void))
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, action);
}

void platform_keep_sigpipe(void (*action)(void))
{
    struct sigaction before;
    sigaction(SIGPIPE, NULL, &before);
    action();
    sigaction(SIGPIPE, &before, NULL);
}

void platform_after_fork(void (*action)(void)) { pthread_atfork(NULL, NULL, action); }
