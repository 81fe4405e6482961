#include "platform.h"

#include <stdio.h>
#include <string.h>
#include <windows.h>

enum { LONGEST_PATH = 32768, LONGEST_NAME = 256 };

/* Only the one call that loads the engine uses these. */
static wchar_t wide[LONGEST_PATH + LONGEST_NAME];
static char folder[3 * LONGEST_PATH], path[3 * LONGEST_PATH + LONGEST_NAME], fault[64];

const char *platform_folder(void)
{
    HMODULE library;
    DWORD by_address = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
    bool is_found = GetModuleHandleExW(by_address, wide, &library) && GetModuleFileNameW(library, wide, LONGEST_PATH)
        && WideCharToMultiByte(CP_UTF8, 0, wide, -1, folder, (int)sizeof folder, NULL, NULL);
    char *separator = is_found ? strrchr(folder, '\\') : NULL;
    *(separator != NULL ? separator + 1 : folder) = '\0';
    return folder;
}

void *platform_open(const char *file)
{
    snprintf(path, sizeof path, "%s%s", platform_folder(), file);
    if (!MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, LONGEST_PATH + LONGEST_NAME))
        return NULL;
    return LoadLibraryExW(wide, NULL, LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
}

const char *platform_fault(void)
{
    snprintf(fault, sizeof fault, "Windows error %lu", GetLastError());
    return fault;
}

void *platform_symbol(void *library, const char *name) { return (void *)GetProcAddress((HMODULE)library, name); }

void platform_once(void (*action)(void))
{
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    BOOL is_first = FALSE;
    if (InitOnceBeginInitialize(&once, 0, &is_first, NULL) && is_first) {
        action();
        InitOnceComplete(&once, 0, NULL);
    }
}

void platform_keep_sigpipe(void (*action)(void)) { action(); }

void platform_after_fork(void (*action)(void)) { (void)action; }
