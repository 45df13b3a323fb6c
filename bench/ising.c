// Random-site Glauber dynamics as one would write it in C: byte spins, a table of thresholds and
// xoshiro256+. DIM and BITS are set when it is compiled, and the side is 2^BITS. It keeps no clock.
// Arguments: K and the attempts per spin. Prints the seconds taken and the magnetization.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define N (1u << (DIM * BITS))

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  const double K = atof(argv[1]);
  const uint64_t attempts = atof(argv[2]) * N;
  uint8_t *up = malloc(N);
  memset(up, 1, N);
  uint32_t threshold[2][2 * DIM + 1];
  for (int spin = 0; spin < 2; spin++)
    for (int ups = 0; ups <= 2 * DIM; ups++)
      threshold[spin][ups] = 4294967295.0 / (1 + exp(2 * K * (2 * spin - 1) * (2 * ups - 2 * DIM)));

  uint64_t a = 0x9e3779b97f4a7c15, b = 0xbf58476d1ce4e5b9, c = 0x94d049bb133111eb, d = 1;
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (uint64_t n = 0; n < attempts; n++) {
    const uint64_t r = a + d, t = b << 17;
    c ^= a, d ^= b, b ^= c, a ^= d, c ^= t, d = d << 45 | d >> 19;
    const uint32_t i = r >> (64 - DIM * BITS);
    int ups = 0;
    for (int axis = 0; axis < DIM; axis++) {
      const uint32_t step = 1u << (axis * BITS), mask = ((1u << BITS) - 1) * step;
      ups += up[(i & ~mask) | ((i + step) & mask)] + up[(i & ~mask) | ((i - step) & mask)];
    }
    up[i] ^= (uint32_t)(r >> 4) < threshold[up[i]][ups];
  }
  clock_gettime(CLOCK_MONOTONIC, &end);

  double sum = 0;
  for (uint32_t i = 0; i < N; i++) sum += 2 * up[i] - 1;
  printf("%f %f\n", end.tv_sec - start.tv_sec + 1e-9 * (end.tv_nsec - start.tv_nsec), sum / N);
}
