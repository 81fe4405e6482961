/* Tests of the C library, through its header alone. .ci/native.py builds and runs them. */
#define _GNU_SOURCE
#include <frackernel.h>

#include <fenv.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static int failures;
static fk_solver *solver;

static void check(int holds, const char *claim, int line)
{
    if (!holds)
        printf("line %d: %s is false; the last error was: %s\n", line, claim, fk_error_message());
    failures += !holds;
}

#define CHECK(claim) check((claim), #claim, __LINE__)
#define FAILS(call, code, words) CHECK((call) == (code) && strstr(fk_error_message(), (words)) != NULL)

static int is_near(double value, double expected) { return fabs(value - expected) <= 2e-6 * fmax(1, fabs(expected)); }

/* The terms are x and 9 / (x + 1), on 0 <= x <= 8. Their sum is least, 5, at x = 2. */
static const double lower[] = {0}, upper[] = {8}, numerators[] = {1, 0, 0, 9}, denominators[] = {0, 1, 1, 1};
static const fk_problem sum = {
    .size = sizeof sum,
    .lower = FK_ARRAY(lower),
    .upper = FK_ARRAY(upper),
    .numerators = FK_ARRAY(numerators),
    .denominators = FK_ARRAY(denominators),
};
static double x[1], ray[1];
static fk_result result = {.size = sizeof result, .x = FK_ARRAY(x), .ray = FK_ARRAY(ray)};

static fk_error solve(fk_problem problem) { return fk_solve(solver, &problem, NULL, &result); }

static fk_error solve_with(fk_options options)
{
    options.size = sizeof options;
    return fk_solve(solver, &sum, &options, &result);
}

static int is_proved(fk_problem problem, double optimum)
{
    return solve(problem) == FK_OK && result.status == FK_OPTIMAL && is_near(result.objective, optimum)
        && is_near(result.bound, optimum);
}

static void test_every_field_of_a_problem(void)
{
    fk_problem problem = sum;
    CHECK(is_proved(problem, 5) && result.bound <= 5 && fabs(x[0] - 2) < 1e-2 && isnan(ray[0]));
    CHECK(result.gap <= 1e-6 && result.nodes > 0 && result.seconds > 0 && result.ratio == -1 && result.message[0] == '\0');
    problem.sense = FK_MAXIMIZE;
    CHECK(is_proved(problem, 9));
    problem.aggregate = FK_AGGREGATE_MIN;
    CHECK(is_proved(problem, (sqrt(37) - 1) / 2));

    /* A plain sum takes one path, and a maximum another. */
    for (int32_t aggregate = FK_AGGREGATE_SUM; aggregate <= FK_AGGREGATE_MAX; aggregate++) {
        problem = sum;
        problem.aggregate = aggregate;
        problem.rows = (fk_doubles){(double[]){2}, 1};
        problem.row_upper = (fk_doubles){(double[]){1}, 1};
        CHECK(is_proved(problem, aggregate == FK_AGGREGATE_SUM ? 6.5 : 6));
        problem.row_upper = (fk_doubles){NULL, 0};
        problem.row_lower = (fk_doubles){(double[]){7}, 1};
        CHECK(is_proved(problem, aggregate == FK_AGGREGATE_SUM ? 5.5 : 3.5));
        problem.weights = (fk_doubles){(double[]){2, 1}, 2};
        problem.transforms = (fk_ints){(int32_t[]){FK_SQUARE, FK_ABS}, 2};
        CHECK(is_proved(problem, aggregate == FK_AGGREGATE_SUM ? 26.5 : 24.5));
        problem.integer = (fk_ints){(int32_t[]){1}, 1};
        CHECK(is_proved(problem, aggregate == FK_AGGREGATE_SUM ? 33.8 : 32) && x[0] == 4);
    }
}

static void test_every_status(void)
{
    fk_problem problem = sum;
    problem.lower.data = (double[]){9};
    CHECK(solve(problem) == FK_OK && result.status == FK_INFEASIBLE && isnan(x[0]) && isnan(result.objective));
    problem.lower.data = (double[]){-3};
    CHECK(solve(problem) == FK_OK && result.status == FK_DENOMINATOR_VANISHES && result.ratio == 1 && is_near(x[0], -1));
    fk_options positive = {.size = sizeof positive, .positive_denominators = 1};
    CHECK(fk_solve(solver, &problem, &positive, &result) == FK_OK && is_near(result.objective, 5));
    problem = sum;
    problem.upper.data = (double[]){INFINITY};
    problem.sense = FK_MAXIMIZE;
    CHECK(solve(problem) == FK_OK && result.status == FK_UNBOUNDED && ray[0] > 0);
    problem.sense = FK_MINIMIZE;
    problem.numerators = (fk_doubles){numerators + 2, 2};
    problem.denominators = (fk_doubles){denominators + 2, 2};
    CHECK(solve(problem) == FK_OK && result.status == FK_UNATTAINED && is_near(result.bound, 0) && ray[0] > 0);
    CHECK(solve_with((fk_options){.node_limit = 1}) == FK_OK && result.status == FK_LIMIT && strstr(result.message, "node"));
    CHECK(solve_with((fk_options){.time_limit = 1e-9}) == FK_OK && result.status == FK_LIMIT && strstr(result.message, "time"));
}

static void test_bad_pointers_and_sizes(void)
{
    const char *json;
    FAILS(fk_create(NULL), FK_ERROR_ARGUMENT, "solver is null");
    FAILS(fk_get_info(NULL), FK_ERROR_ARGUMENT, "info is null");
    FAILS(fk_cancel(NULL), FK_ERROR_ARGUMENT, "solver is null");
    FAILS(fk_solve(NULL, &sum, NULL, &result), FK_ERROR_ARGUMENT, "solver is null");
    FAILS(fk_solve(solver, NULL, NULL, &result), FK_ERROR_ARGUMENT, "problem is null");
    FAILS(fk_solve(solver, &sum, NULL, NULL), FK_ERROR_ARGUMENT, "result is null");
    FAILS(fk_solve(solver, &sum, &(fk_options){0}, &result), FK_ERROR_ARGUMENT, "options.size is 0");
    FAILS(fk_solve_batch(solver, NULL, 1, NULL, &result), FK_ERROR_ARGUMENT, "problem is null");
    FAILS(fk_solve_batch(solver, &sum, SIZE_MAX, NULL, &result), FK_ERROR_ARGUMENT, "count");
    FAILS(fk_solve_text(solver, NULL, 5, NULL, &json), FK_ERROR_ARGUMENT, "text is null");
    FAILS(fk_solve_text(solver, "min x", 5, NULL, NULL), FK_ERROR_ARGUMENT, "json is null");

    fk_problem problem = sum;
    problem.size += 8;
    FAILS(solve(problem), FK_ERROR_ARGUMENT, "problem.size");
    problem = sum;
    problem.weights.length = 2;
    FAILS(solve(problem), FK_ERROR_ARGUMENT, "weights is null");
    problem.numerators.length = SIZE_MAX;
    FAILS(solve(problem), FK_ERROR_ARGUMENT, "numerators has length");
    FAILS(fk_solve(solver, &sum, NULL, &(fk_result){.size = sizeof result, .x = {x, 2}}), FK_ERROR_ARGUMENT, "x has length 2");

    fk_solver *gone;
    CHECK(fk_create(&gone) == FK_OK && fk_destroy(gone) == FK_OK && fk_destroy(NULL) == FK_OK);
    FAILS(fk_solve(gone, &sum, NULL, &result), FK_ERROR_ARGUMENT, "destroyed");
    FAILS(fk_destroy(gone), FK_ERROR_ARGUMENT, "destroyed");
}

static void test_bad_problems(void)
{
    fk_problem unlimited = sum;
    unlimited.rows = (fk_doubles){(double[]){2}, 1};
    FAILS(solve(unlimited), FK_ERROR_INVALID, "rows needs");

    for (int32_t aggregate = FK_AGGREGATE_SUM; aggregate <= FK_AGGREGATE_MAX; aggregate++) {
        fk_problem good = sum, problem;
        good.aggregate = aggregate;
#define REFUSES(field, value, words) (problem = good, problem.field = (value), FAILS(solve(problem), FK_ERROR_INVALID, (words)))
        REFUSES(numerators.length, 3, "numerators has length 3");
        REFUSES(denominators.length, 2, "denominators has length 2, not 4");
        REFUSES(upper.length, 0, "upper has length 0, not 1");
        REFUSES(weights, good.lower, "weights has length 1, not 2");
        REFUSES(row_upper, good.lower, "row_upper has length 1, not 0");
        REFUSES(numerators.data, ((double[]){1, 0, NAN, 9}), "ratios[1].numerator: NaN");
        REFUSES(denominators.data, ((double[]){INFINITY, 1, 1, 1}), "ratios[0].denominator: Infinity");
        REFUSES(lower.data, (double[]){NAN}, "variables[0].lower");
        REFUSES(transforms, ((fk_ints){(int32_t[]){0, 7}, 2}), "ratios[1].transform");
        REFUSES(sense, -1, "sense");
        REFUSES(aggregate, 3, "aggregate");
        CHECK(result.status == FK_INVALID && isnan(x[0]) && strcmp(result.message, fk_error_message()) == 0);
    }

    FAILS(solve_with((fk_options){.gap = NAN}), FK_ERROR_INVALID, "gap");
    FAILS(solve_with((fk_options){.time_limit = NAN}), FK_ERROR_INVALID, "time limit");
    FAILS(solve_with((fk_options){.node_limit = -1}), FK_ERROR_INVALID, "node limit");
    FAILS(solve_with((fk_options){.memory_limit = -1}), FK_ERROR_INVALID, "memory limit");
    FAILS(solve_with((fk_options){.threads = -1}), FK_ERROR_INVALID, "threads");
    FAILS(solve_with((fk_options){.method = "simplex"}), FK_ERROR_INVALID, "'simplex' is not one of auto");
    CHECK(solve_with((fk_options){.method = "outer-space", .time_limit = INFINITY}) == FK_OK && is_near(result.objective, 5));
}

/* Problem k has k + 1 in place of the 9, and so the optimum 2 sqrt(k + 1) - 1. */
static void test_a_batch(void)
{
    enum { COUNT = 64, BAD = 17 };
    double tops[COUNT][4];
    fk_problem problems[COUNT];
    fk_result alone[COUNT], shared[COUNT];
    for (int k = 0; k < COUNT; k++) {
        memcpy(tops[k], (double[]){1, 0, 0, k == BAD ? NAN : k + 1}, sizeof tops[k]);
        problems[k] = sum;
        problems[k].numerators.data = tops[k];
        alone[k] = shared[k] = (fk_result){.size = sizeof result};
    }

    FAILS(fk_solve_batch(solver, problems, COUNT, NULL, alone), FK_ERROR_INVALID, "problem 17: ratios[1]");
    fk_options options = {.size = sizeof options, .threads = 4};
    CHECK(fk_solve_batch(solver, problems, COUNT, &options, shared) == FK_ERROR_INVALID && strstr(shared[BAD].message, "NaN"));
    for (int k = 0; k < COUNT; k++)
        CHECK(k == BAD || (is_near(shared[k].objective, 2 * sqrt(k + 1) - 1) && shared[k].objective == alone[k].objective));
    CHECK(fk_solve_batch(solver, NULL, 0, NULL, NULL) == FK_OK);
}

static void test_text(void)
{
    const char *json, *text = "max x / (x + 1) s.t. 0 <= x <= 3 and more";
    CHECK(fk_solve_text(solver, text, strlen(text) - 9, NULL, &json) == FK_OK && strstr(json, "\"objective\":0.75,"));
    FAILS(fk_solve_text(solver, "{\"ratio\": []}", 13, NULL, &json), FK_ERROR_INVALID, "ratios");
    CHECK(strstr(json, "\"status\":\"invalid\"") != NULL);
    CHECK(fk_solve_text(solver, NULL, 0, NULL, &json) == FK_ERROR_INVALID);
}

static void test_the_callers_arithmetic_is_set_aside(void)
{
    CHECK(solve(sum) == FK_OK);
    fk_result usual = result;
    fesetround(FE_UPWARD);
#ifdef __GLIBC__
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#endif
    CHECK(solve(sum) == FK_OK && result.objective == usual.objective && result.bound == usual.bound);
    CHECK(fegetround() == FE_UPWARD);
    fesetenv(FE_DFL_ENV);
}

/* This makes the first call, which starts the engine. */
static void test_starting(void)
{
    fk_info info = {.size = sizeof info};
#ifdef SIGPIPE
    signal(SIGPIPE, SIG_DFL);
#endif
    CHECK(fk_abi_version() == FK_ABI_VERSION);
    CHECK(fk_get_info(&info) == FK_OK && info.highs != NULL && info.version != NULL && info.vector_bits >= 64);
#ifdef SIGPIPE
    CHECK(signal(SIGPIPE, SIG_DFL) == SIG_DFL);
#endif
}

/* Cancels the solver's call as soon as it is in one. */
static void *cancel_when_busy(void *destroyed)
{
    while (fk_solve(solver, NULL, NULL, NULL) != FK_ERROR_BUSY)
        continue;
    *(fk_error *)destroyed = fk_destroy(solver);
    fk_cancel(solver);
    return NULL;
}

/* The optima fill four dimensions, and covering them to so fine a gap would take far longer than the time limit. */
static void test_cancelling(void)
{
    const char *json, *text = "min (a + b)/(c + d) + (c + d)/(a + b) + (e + a)/(f + c) + (f + c)/(e + a) "
        "s.t. 1 <= a, b, c, d, e, f <= 9";
    fk_options options = {.size = sizeof options, .gap = 1e-11, .time_limit = 20, .method = "branch-and-bound"};
    fk_error destroyed = FK_OK, code;
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, cancel_when_busy, &destroyed) == 0);
    while ((code = fk_solve_text(solver, text, strlen(text), &options, &json)) == FK_ERROR_BUSY)
        continue;
    pthread_join(thread, NULL);
    CHECK(code == FK_OK && strstr(json, "cancelled") && destroyed == FK_ERROR_BUSY);
    CHECK(fk_cancel(solver) == FK_OK && is_proved(sum, 5));
}

int main(void)
{
    test_starting();
    if (fk_create(&solver) != FK_OK)
        return 1;
    test_every_field_of_a_problem();
    test_every_status();
    test_bad_pointers_and_sizes();
    test_bad_problems();
    test_a_batch();
    test_text();
    test_the_callers_arithmetic_is_set_aside();
    test_cancelling();
    CHECK(fk_destroy(solver) == FK_OK);
    return failures > 0;
}
