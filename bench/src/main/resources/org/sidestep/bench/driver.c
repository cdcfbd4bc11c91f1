/*
 * Times an exported controller as ControlBenchmark times the JVM's: the same states in the same
 * order, one call at a time. The source is included, so the compiler may inline it as the JIT does.
 * Arguments: the number of states, the length of the order, iterations, and seconds for each.
 * It prints nanoseconds a call for each iteration.
 */
#define _POSIX_C_SOURCE 199309L
#include SOURCE

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  size_t count = (size_t)atol(argv[1]), cycle = (size_t)atol(argv[2]), next = 0;
  double *states = malloc(count * STATES * sizeof *states), u[INPUTS];
  int *order = malloc(cycle * sizeof *order);
  FILE *file = fopen("states", "rb");
  if (!states || !order || !file || fread(states, STATES * sizeof *states, count, file) != count ||
      fread(order, sizeof *order, cycle, file) != cycle) {
    fputs("the states could not be read\n", stderr);
    return 1;
  }
  for (int iteration = 0; iteration < atoi(argv[3]); iteration++) {
    double seconds = atof(argv[4]), start = now(), elapsed, calls = 0;
    do {
      for (int i = 0; i < 8192; i++) {
        int status = (int)CONTROL(states + (size_t)order[next++ & (cycle - 1)] * STATES, u);
        __asm__ volatile("" : : "r"(status), "r"(u) : "memory"); /* JMH's blackhole */
      }
      calls += 8192;
      elapsed = now() - start;
    } while (elapsed < seconds);
    printf("%.6f\n", 1e9 * elapsed / calls);
  }
  return 0;
}
