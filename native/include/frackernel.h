/* FracKernel: fractional programming with proved bounds. This header is C99 and C++.
 *
 * Memory.    Arrays are the caller's. The library reads and writes them only during a call.
 * Errors.    A function that can fail returns an fk_error, and fk_error_message says why. No exception leaves the library.
 * Threads.   A solver takes one call at a time, from any thread. Different solvers run side by side.
 * Rounding.  A call runs in the default floating-point environment, and then restores the caller's.
 * Versions.  A later ABI only adds functions, constants, and fields at the end of a struct. So a struct starts with its size, and
 *            a field that is zero has its default: start from `fk_options options = {.size = sizeof options};`.
 * Processes. Once used, the library cannot be unloaded, and does not work in the child of a fork.
 */
#ifndef FRACKERNEL_H
#define FRACKERNEL_H

#include <stddef.h>
#include <stdint.h>

#ifndef FK_API
#define FK_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define FK_ABI_VERSION 1

/* How a call ended. An empty region or a reached limit is an answer, not an error: see fk_status. */
typedef int32_t fk_error;
enum {
    FK_OK = 0,
    FK_ERROR_ARGUMENT = 1, /* a null pointer, a wrong size field, a solver that does not exist, or an unusable x or ray */
    FK_ERROR_INVALID = 2,  /* a result is FK_INVALID: a wrong length, a NaN, an unknown option, an unsupported problem */
    FK_ERROR_BUSY = 3,     /* the solver is in another call */
    FK_ERROR_MEMORY = 4,   /* memory ran out */
    FK_ERROR_ENGINE = 5,   /* no engine could be loaded, or this process is the child of a fork */
    FK_ERROR_INTERNAL = 6  /* a fault in the library; the solver can still be used */
};

/* How a solve ended. */
typedef int32_t fk_status;
enum {
    FK_INVALID = 0,              /* the message names the cause and the place */
    FK_OPTIMAL = 1,              /* the bound proves that x is within the gap of the optimum */
    FK_INFEASIBLE = 2,           /* the region is empty */
    FK_UNBOUNDED = 3,            /* the objective improves without limit along the ray */
    FK_UNATTAINED = 4,           /* the best value, given as the bound, is only approached along the ray */
    FK_DENOMINATOR_VANISHES = 5, /* the denominator of `ratio` is zero at x */
    FK_LIMIT = 6                 /* a limit, fk_cancel or the end of double precision came first; x and the bound are true */
};

enum { FK_MINIMIZE = 0, FK_MAXIMIZE = 1 };                                 /* senses */
enum { FK_AGGREGATE_SUM = 0, FK_AGGREGATE_MAX = 1, FK_AGGREGATE_MIN = 2 }; /* aggregates */
enum { FK_IDENTITY = 0, FK_ABS = 1, FK_SQUARE = 2 };                       /* transforms */

/* Views of the caller's arrays. A length counts elements. With a length of 0, the pointer is ignored. */
typedef struct fk_doubles { const double *data; size_t length; } fk_doubles;
typedef struct fk_ints { const int32_t *data; size_t length; } fk_ints;
typedef struct fk_buffer { double *data; size_t length; } fk_buffer;

/* Initialises any of the three from an array (not from a pointer). */
#define FK_ARRAY(array) {(array), sizeof(array) / sizeof((array)[0])}

/* Optimise the aggregate of m terms weight * transform(numerator(x) / denominator(x)) in n variables, subject to
 * lower <= x <= upper and row_lower <= rows x <= row_upper. Matrices are stored row by row. A missing limit is +-INFINITY. */
typedef struct fk_problem {
    size_t size;
    int32_t sense;
    int32_t aggregate;
    fk_doubles lower;        /* n: this length is the number of variables */
    fk_doubles upper;        /* n */
    fk_doubles numerators;   /* m * (n + 1): for each ratio, its coefficients and then its constant */
    fk_doubles denominators; /* m * (n + 1) */
    fk_doubles weights;      /* m, or empty for 1 */
    fk_ints transforms;      /* m, or empty for FK_IDENTITY */
    fk_doubles rows;         /* r * n, or empty */
    fk_doubles row_lower;    /* r, or empty if no row has a lower limit */
    fk_doubles row_upper;    /* r, or empty if no row has an upper limit */
    fk_ints integer;         /* n, not zero where a variable takes whole values; or empty */
} fk_problem;

/* When a solve may stop, and how it goes about it. A null pointer in its place gives every default. */
typedef struct fk_options {
    size_t size;
    double gap;                    /* the relative gap at which x counts as optimal; 0 for 1e-6 */
    double time_limit;             /* seconds for each problem; 0 for no limit */
    int64_t node_limit;            /* 0 for no limit */
    int64_t memory_limit;          /* bytes that one search may hold; 0 for 1 GiB */
    const char *method;            /* a word of `frackernel solve --method`, such as "dinkelbach"; null for "auto" */
    int32_t threads;               /* shared within a long sum, or between the problems of a batch; 0 for 1 */
    int32_t positive_denominators; /* not zero: keep to where every denominator is positive */
} fk_options;

/* The caller sets the first three fields, and the library the rest. What is unknown or infinite is NaN. */
typedef struct fk_result {
    size_t size;
    fk_buffer x;   /* n, or empty if not wanted: receives the point, or NaN */
    fk_buffer ray; /* n, or empty if not wanted: receives the ray, or NaN */
    fk_status status;
    int32_t ratio;    /* for FK_DENOMINATOR_VANISHES, from 0; otherwise -1 */
    double objective; /* the value at x */
    double bound;     /* the true optimum lies between this and the objective */
    double gap;
    double seconds;
    int64_t nodes;
    const char *message; /* why the solve ended, in UTF-8; may be empty. It lasts until the solver's next solve, or its end */
} fk_result;

/* What the library runs on. The strings last as long as the process. */
typedef struct fk_info {
    size_t size;
    const char *version; /* the library's, such as "1.2.0" */
    const char *highs;   /* HiGHS's, or null if there is no usable one: then fk_error_message says why */
    int64_t vector_bits; /* 512, 256, 128 or 64 */
} fk_info;

/* Keeps working memory from one solve to the next. */
typedef struct fk_solver fk_solver;

/* The library's FK_ABI_VERSION. A program runs with its own version or a later one. */
FK_API int32_t fk_abi_version(void);

/* Why this thread's last failed call failed, in UTF-8. It is never null, and lasts until the thread's next call. */
FK_API const char *fk_error_message(void);

/* Fills in `info`, whose size must be set. This loads HiGHS. */
FK_API fk_error fk_get_info(fk_info *info);

FK_API fk_error fk_create(fk_solver **solver);

/* Frees a solver and its messages. Null is allowed. */
FK_API fk_error fk_destroy(fk_solver *solver);

/* Solves a problem. After FK_OK or FK_ERROR_INVALID, the result is filled in. */
FK_API fk_error fk_solve(fk_solver *solver, const fk_problem *problem, const fk_options *options, fk_result *result);

/* Solves `count` problems, each on one thread, so that the answers do not depend on the number of threads. An invalid problem
 * gets its own FK_INVALID result and the rest go on; the call then returns FK_ERROR_INVALID, and its message names the first. */
FK_API fk_error fk_solve_batch(
    fk_solver *solver, const fk_problem *problems, size_t count, const fk_options *options, fk_result *results);

/* Solves a problem written as JSON or .frac, in `length` bytes of UTF-8. This also reaches quadratic forms, roots and rows that
 * limit a ratio. After FK_OK or FK_ERROR_INVALID, `*json` is the result as `frackernel solve --json` prints it, with the names
 * of x's entries under "variables". It lasts until the solver's next solve, or its end. */
FK_API fk_error fk_solve_text(fk_solver *solver, const char *text, size_t length, const fk_options *options, const char **json);

/* Ends the solver's running call, if any: what is unfinished gets FK_LIMIT. Call it from any thread, but no signal handler. */
FK_API fk_error fk_cancel(fk_solver *solver);

#ifdef __cplusplus
}
#endif

#endif
