/*
 * Times an exported controller as CallLoop times the JVM's: the same states in the same order, one
 * call at a time. The source is included, so the compiler may inline it as the JIT does.
 * Arguments: the file of states and their order, the number of states, the length of the order,
 * and the id of the thread that asks for the calls.
 * For each count on its input, it makes that many calls and prints the nanoseconds that they took.
 */
#define _GNU_SOURCE
#include SOURCE
#ifdef GIVEN
#include "given.h" /* live data. It is not static, so the compiler cannot take it as constant */
#endif

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#ifdef __linux__
#include <sched.h>

/* Pins this process and a thread to the first core that the thread may use. */
static void share_core(int thread) {
  cpu_set_t allowed, one;
  if (thread == 0 || sched_getaffinity(thread, sizeof allowed, &allowed) != 0) return;
  int core = 0;
  while (!CPU_ISSET(core, &allowed)) core++;
  CPU_ZERO(&one);
  CPU_SET(core, &one);
  sched_setaffinity(thread, sizeof one, &one);
  sched_setaffinity(0, sizeof one, &one);
}
#else
static void share_core(int thread) { (void)thread; }
#endif

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  share_core(atoi(argv[4]));
  size_t count = (size_t)atol(argv[2]), cycle = (size_t)atol(argv[3]), next = 0;
  double *states = malloc(count * STATES * sizeof *states), u[INPUTS];
  int *order = malloc(cycle * sizeof *order);
  FILE *file = fopen(argv[1], "rb");
  if (!states || !order || !file || fread(states, STATES * sizeof *states, count, file) != count ||
      fread(order, sizeof *order, cycle, file) != cycle) {
    fputs("the states could not be read\n", stderr);
    return 1;
  }
  for (long calls; scanf("%ld", &calls) == 1;) {
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (long i = 0; i < calls; i++) {
      const double *x = states + (size_t)order[next++ & (cycle - 1)] * STATES;
      int status = (int)CONTROL(x, u);
      __asm__ volatile("" : : "r"(status), "r"(u) : "memory"); /* JMH's blackhole */
    }
    clock_gettime(CLOCK_MONOTONIC, &end);
    printf("%.0f\n", 1e9 * (double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec));
    fflush(stdout);
  }
  return 0;
}
