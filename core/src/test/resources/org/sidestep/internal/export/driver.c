/*
 * Calls an exported controller for a test. NAME(x) and MACRO(x) add its prefix, and HAS_TIME,
 * HAS_FILTER, HAS_MEMORY and HAS_LIVE say which functions it has.
 *
 * It reads queries from the file "queries" and writes answers to "answers", both as raw doubles.
 * Given a number of ticks and their length, it runs x' = u from the first query's state instead.
 * Live data is read from the file "live", by the statements that the test writes to live.inc.
 */
#include SOURCE

#include <stdio.h>
#include <stdlib.h>

enum { STATES = MACRO(STATES), INPUTS = MACRO(INPUTS) };
typedef NAME(real) real;

#if HAS_LIVE
#define GIVEN &live,
static NAME(live) live;

static real next(FILE *in) {
  double number;
  if (fread(&number, sizeof number, 1, in) != 1) exit(2);
  return (real)number;
}

/* Rows that do not fit are counted, and not stored. */
#define READ_TABLE(count, rows) \
  count = (int)next(in); \
  for (int i = 0; i < count; i++) \
    for (size_t k = 0; k < sizeof rows[0] / sizeof(real); k++) { \
      const real entry = next(in); \
      if ((size_t)i < sizeof rows / sizeof rows[0]) rows[i][k] = entry; \
    }

static void read_live(void) {
  FILE *in = fopen("live", "rb");
  NAME(live_init)(&live);
  if (!in) return;
#include "live.inc"
}
#else
#define GIVEN
static void read_live(void) {}
#endif

#if HAS_TIME
#define AT GIVEN(real) query[1], x
#else
#define AT GIVEN x
#endif

static void put(FILE *out, int status, const real *values, int count) {
  double number = status;
  fwrite(&number, sizeof number, 1, out);
  for (int i = 0; i < count; i++) {
    number = (double)values[i];
    fwrite(&number, sizeof number, 1, out);
  }
}

int main(int argc, char **argv) {
  FILE *in = fopen("queries", "rb"), *out = fopen("answers", "wb");
  double query[2 + STATES + INPUTS]; /* whether to reset, t, x and the desired input */
  real x[STATES], u[INPUTS], filtered[INPUTS];
  int ticks = argc > 2 ? atoi(argv[1]) : 1, mode = 0;
#if HAS_MEMORY
  NAME(memory) memory;
#endif
  if (!in || !out) return 1;
  read_live();
  while (fread(query, sizeof query, 1, in) == 1) {
    for (int i = 0; i < STATES; i++) x[i] = (real)query[2 + i];
    for (int tick = 0; tick < ticks; tick++) {
      int status, filter_status = 0;
      for (int j = 0; j < INPUTS; j++) filtered[j] = (real)query[2 + STATES + j];
#if HAS_MEMORY
      if (tick == 0 && query[0] != 0) NAME(reset)(&memory);
      status = (int)NAME(control)(&memory, AT, u);
      mode = memory.mode;
#else
      status = (int)NAME(control)(AT, u);
#endif
#if HAS_FILTER
      filter_status = (int)NAME(filter)(AT, filtered, filtered);
#endif
      put(out, NAME(is_inside_guarantee)(AT), x, STATES);
      put(out, status, u, INPUTS);
      put(out, filter_status, filtered, INPUTS);
      put(out, mode, x, 0);
      for (int i = 0; argc > 2 && i < STATES && i < INPUTS; i++) x[i] += (real)atof(argv[2]) * u[i];
    }
  }
  return fclose(out);
}
