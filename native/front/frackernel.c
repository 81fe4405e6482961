/* The library that programs link to. An engine's instruction set is fixed when it is compiled, so this one, which runs on any
 * processor, loads the best engine that this processor can run and passes every call on to it. */
#ifdef _WIN32
#define FK_API __declspec(dllexport)
#else
#define FK_API __attribute__((visibility("default")))
#endif

#include "frackernel.h"
#include "platform.h"
#include "processor.h"

#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
    fk_error (*start)(int32_t abi_version, const char *folder);
    const char *(*error_message)(void);
    fk_error (*get_info)(fk_info *);
    fk_error (*create)(fk_solver **);
    fk_error (*destroy)(fk_solver *);
    fk_error (*solve)(fk_solver *, const fk_problem *, const fk_options *, fk_result *);
    fk_error (*solve_batch)(fk_solver *, const fk_problem *, size_t, const fk_options *, fk_result *);
    fk_error (*solve_text)(fk_solver *, const char *, size_t, const fk_options *, const char **);
    fk_error (*cancel)(fk_solver *);
} engine;

static bool is_loaded, is_forked;
static char faults[4096] = "no engine could be loaded from the library's folder";

static void add_fault(const char *file, const char *reason)
{
    size_t used = strlen(faults);
    snprintf(faults + used, sizeof faults - used, "; %s: %s", file, reason);
}

static bool find(void *library, const char *name, void *function)
{
    void *address = platform_symbol(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

#define FIND(name) find(library, "fk_engine_" #name, &engine.name)

static bool load(const char *file)
{
    void *library = platform_open(file);
    if (library == NULL) {
        add_fault(file, platform_fault());
        return false;
    }

    bool fits = FIND(start) && FIND(error_message) && FIND(get_info) && FIND(create) && FIND(destroy) && FIND(solve)
        && FIND(solve_batch) && FIND(solve_text) && FIND(cancel) && engine.start(FK_ABI_VERSION, platform_folder()) == FK_OK;
    if (!fits)
        add_fault(file, "it belongs to another version of the library");
    return fits;
}

/* The switches that narrow the vectors of a .NET program do the same here. */
static bool is_off(const char *variable)
{
    const char *value = getenv(variable);
    return value != NULL && strcmp(value, "0") == 0;
}

static void note_fork(void) { is_forked = true; }

static void load_best_engine(void)
{
    enum level level = is_off("DOTNET_EnableAVX2") || is_off("DOTNET_EnableHWIntrinsic") ? BASELINE : processor_level();
    is_loaded = (level >= AVX512 && !is_off("DOTNET_EnableAVX512") && load("frackernel-avx512" LIBRARY_SUFFIX))
        || (level >= AVX2 && load("frackernel-avx2" LIBRARY_SUFFIX))
        || load("frackernel-baseline" LIBRARY_SUFFIX);

    /* A fork leaves the engine's threads behind, and a child that waited for one would hang. */
    if (is_loaded)
        platform_after_fork(note_fork);
}

static void start(void) { platform_keep_sigpipe(load_best_engine); }

/* The proofs need rounding to nearest, gradual underflow and no traps, whatever the caller has set. */
static bool enter(fenv_t *callers)
{
    fegetenv(callers);
    fesetenv(FE_DFL_ENV);
    platform_once(start);
    return is_loaded && !is_forked;
}

static fk_error leave(const fenv_t *callers, fk_error code)
{
    fesetenv(callers);
    return code;
}

#define FORWARD(call) \
    fenv_t callers; \
    return leave(&callers, enter(&callers) ? engine.call : FK_ERROR_ENGINE)

int32_t fk_abi_version(void) { return FK_ABI_VERSION; }

const char *fk_error_message(void)
{
    fenv_t callers;
    const char *message = enter(&callers) ? engine.error_message()
        : is_forked ? "the library was used before this process was forked; fork first, or start a new process (\"spawn\")"
        : faults;
    leave(&callers, FK_OK);
    return message;
}

fk_error fk_get_info(fk_info *info) { FORWARD(get_info(info)); }

fk_error fk_create(fk_solver **solver)
{
    if (solver != NULL)
        *solver = NULL;
    FORWARD(create(solver));
}

fk_error fk_destroy(fk_solver *solver)
{
    if (solver == NULL)
        return FK_OK;
    FORWARD(destroy(solver));
}

fk_error fk_solve(fk_solver *solver, const fk_problem *problem, const fk_options *options, fk_result *result)
{
    FORWARD(solve(solver, problem, options, result));
}

fk_error fk_solve_batch(
    fk_solver *solver, const fk_problem *problems, size_t count, const fk_options *options, fk_result *results)
{
    FORWARD(solve_batch(solver, problems, count, options, results));
}

fk_error fk_solve_text(fk_solver *solver, const char *text, size_t length, const fk_options *options, const char **json)
{
    FORWARD(solve_text(solver, text, length, options, json));
}

fk_error fk_cancel(fk_solver *solver) { FORWARD(cancel(solver)); }
