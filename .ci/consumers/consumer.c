/* Solves the two problems of installs.py. With an argument, it times the first instead. */
#include <frackernel.h>

#include <math.h>
#include <stdio.h>
#include <time.h>

enum { PAIRS = 500, ITEMS = 200, ROUNDS = 15, CALLS = 200 };

static fk_problem sum(void)
{
    static double lower[] = {0, 0}, upper[] = {4, 4}, top[2 * PAIRS][3], bottom[2 * PAIRS][3];
    for (int i = 0; i < PAIRS; i++) {
        top[i][0] = bottom[PAIRS + i][0] = 1;
        top[i][2] = bottom[PAIRS + i][2] = bottom[i][1] = top[PAIRS + i][1] = i + 1;
        bottom[i][2] = top[PAIRS + i][2] = 2;
    }

    return (fk_problem){
        .size = sizeof(fk_problem), .lower = FK_ARRAY(lower), .upper = FK_ARRAY(upper),
        .numerators = {top[0], 6 * PAIRS}, .denominators = {bottom[0], 6 * PAIRS}};
}

static fk_problem wide(void)
{
    static double zeros[ITEMS], ones[ITEMS + 1], values[ITEMS + 1], most[] = {10};
    for (int j = 0; j <= ITEMS; j++) {
        ones[j] = 1;
        values[j] = j < ITEMS ? j + 1 : 0;
    }

    return (fk_problem){
        .size = sizeof(fk_problem), .sense = FK_MAXIMIZE, .lower = FK_ARRAY(zeros), .upper = {ones, ITEMS},
        .numerators = FK_ARRAY(values), .denominators = FK_ARRAY(ones), .rows = {ones, ITEMS}, .row_upper = FK_ARRAY(most)};
}

static void report(fk_solver *solver, fk_problem problem)
{
    double x[ITEMS];
    fk_result result = {.size = sizeof result, .x = {x, problem.lower.length}};
    if (fk_solve(solver, &problem, NULL, &result) != FK_OK || result.status != FK_OPTIMAL)
        printf("failed: %s\n", fk_error_message());
    else
        printf("optimal %.17g %.17g %.17g\n", result.objective, result.bound, x[0]);
}

static void measure(fk_solver *solver, fk_problem problem)
{
    fk_result result = {.size = sizeof result};
    double best = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        clock_t start = clock();
        for (int call = 0; call < CALLS; call++)
            fk_solve(solver, &problem, NULL, &result);
        best = fmin(best, (double)(clock() - start) / CLOCKS_PER_SEC / CALLS);
    }

    printf("%.1f us a call, of which the last solve took %.1f us\n", 1e6 * best, 1e6 * result.seconds);
}

int main(int count, char **arguments)
{
    fk_solver *solver;
    fk_info info = {.size = sizeof info};
    if (fk_create(&solver) != FK_OK || fk_get_info(&info) != FK_OK) {
        fprintf(stderr, "%s: %s\n", arguments[0], fk_error_message());
        return 1;
    }

    if (count > 1) {
        measure(solver, sum());
    } else {
        report(solver, sum());
        report(solver, wide());
    }

    printf("%d bits\n", (int)info.vector_bits);
    return fk_destroy(solver);
}
