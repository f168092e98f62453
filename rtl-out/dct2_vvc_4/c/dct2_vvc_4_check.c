/* Checks the C model of dct2_vvc_4 against the testbench's vectors. From the bundle's folder:
     cc -std=c99 -o check c/dct2_vvc_4.c c/dct2_vvc_4_check.c && ./check
   Both files are C++11 as well as C99. */
#include <stdio.h>
#include <stdlib.h>

#include "dct2_vvc_4.h"

/* Bits of a lane in the vector files, and whether its top bit is a sign. */
enum { IN_BITS = 16, IN_SIGNED = 1, OUT_BITS = 24, OUT_SIGNED = 1 };
enum { LIMBS = 2 };

static void require(int condition, const char *problem) {
  if (condition) return;
  printf("FAIL: %s\n", problem);
  exit(1);
}

/* A hexadecimal lane of `bits` bits, extended to all the limbs. */
static void read_lane(FILE *file, int bits, int is_signed, uint32_t limb[LIMBS]) {
  char digits[1024];
  require(fscanf(file, "%1023[ \r\n]", digits) == 1 && fscanf(file, "%1023[0-9a-f]", digits) == 1,
          "a vector file is cut short or damaged");
  for (int i = 0; i < LIMBS; i++) limb[i] = 0;
  for (const char *digit = digits; *digit; digit++) {
    for (int i = LIMBS - 1; i > 0; i--) limb[i] = limb[i] << 4 | limb[i - 1] >> 28;
    limb[0] = limb[0] << 4 | (uint32_t)(*digit <= '9' ? *digit - '0' : *digit - 'a' + 10);
  }
  for (int bit = bits; is_signed && bit < 32 * LIMBS; bit++)
    limb[bit / 32] |= (limb[(bits - 1) / 32] >> (bits - 1) % 32 & 1) << bit % 32;
}

static int64_t read_integer(FILE *file, int bits, int is_signed) {
  uint32_t limb[LIMBS];
  read_lane(file, bits, is_signed, limb);
  const uint64_t low = (uint64_t)limb[1] << 32 | limb[0];
  return low >> 63 ? ~(int64_t)~low : (int64_t)low;
}

/* Whether `beat` is the next one in the file. */
static int is_expected(FILE *file, const dct2_vvc_4_output *beat) {
  unsigned user;
  int last, same = 1;
  require(fscanf(file, "%x %d", &user, &last) == 2, "a vector file is cut short or damaged");
  for (int lane = 0; lane < DCT2_VVC_4_OUTPUT_LANES; lane++) {
    same &= read_integer(file, OUT_BITS, OUT_SIGNED) == beat->lanes[lane];
  }
  return same;
}

int main(void) {
  FILE *stimulus = fopen("tb/stimulus.hex", "r"), *expected = fopen("tb/expected.hex", "r");
  unsigned runs = 0, expected_runs = 0;
  size_t checked = 0;
  require(stimulus && expected, "no vector files here: run from the bundle's folder");
  require(fscanf(stimulus, "%u", &runs) == 1 && fscanf(expected, "%u", &expected_runs) == 1 && runs == expected_runs,
          "the vector files are empty or do not belong together");

  for (unsigned run = 1; run <= runs; run++) {
    size_t in_beats, out_beats;
    unsigned pace, interrupted, expected_errors, errors = 0;
    require(fscanf(stimulus, "%*s %zu %u %u", &in_beats, &pace, &interrupted) == 3 &&
                fscanf(expected, "%zu %u", &out_beats, &expected_errors) == 2,
            "a vector file is cut short or damaged");
    dct2_vvc_4_input *in = (dct2_vvc_4_input *)calloc(in_beats + 1, sizeof *in);
    dct2_vvc_4_output *out = (dct2_vvc_4_output *)calloc(out_beats + 1, sizeof *out);
    require(in && out, "out of memory");
    for (size_t beat = 0; beat < in_beats; beat++) {
      require(fscanf(stimulus, "%x %d", &in[beat].user, &in[beat].last) == 2, "a vector file is cut short or damaged");
      for (int lane = 0; lane < DCT2_VVC_4_INPUT_LANES; lane++)
        in[beat].lanes[lane] = read_integer(stimulus, IN_BITS, IN_SIGNED);
    }

    const size_t given = dct2_vvc_4_stream(in, in_beats, out, out_beats, &errors);
    /* An interrupted run lacks the end of its input or of its output. */
    require(interrupted || given == out_beats, "the model gives the wrong number of beats");
    require(interrupted || errors == expected_errors, "the model counts the wrong number of errors");
    for (size_t beat = 0; beat < out_beats; beat++) {
      if (!is_expected(expected, &out[beat]) && beat < given) {
        printf("FAIL: run %u, vector %zu differs\n", run, beat + 1);
        exit(1);
      }
      checked += beat < given;
    }
    free(in);
    free(out);
  }
  printf("PASS: %zu vectors\n", checked);
  return 0;
}
