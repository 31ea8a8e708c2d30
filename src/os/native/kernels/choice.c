/* Chooses the kernels for this CPU. */
#include "kernels.h"

#if defined(HAS_X86_KERNELS)
#include <cpuid.h>

/* Not __builtin_cpu_supports, which links in a constructor: every start would pay for cpuid, which traps in a VM. */
static bool runs_avx2_kernels(void) {
  const unsigned basic = bit_OSXSAVE | bit_AVX | bit_POPCNT, extended = bit_AVX2 | bit_BMI | bit_BMI2;
  const unsigned xmm_and_ymm_saved = 6;
  unsigned a, b, c, d;
  __cpuid(1, a, b, c, d);
  if ((c & basic) != basic) return false;
  __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
  if ((a & xmm_and_ymm_saved) != xmm_and_ymm_saved) return false;
  /* A CPU with XSAVE has leaf 13, so it has this one. */
  __cpuid_count(7, 0, a, b, c, d);
  return (b & extended) == extended;
}

const Kernels *best_kernels(void) {
  static const Kernels *_Atomic chosen;
  if (!chosen) chosen = runs_avx2_kernels() ? &avx2_kernels : &sse2_kernels;
  return chosen;
}
#elif defined(HAS_NEON_KERNELS)
const Kernels *best_kernels(void) { return &neon_kernels; }
#else
const Kernels *best_kernels(void) { return &scalar_kernels; }
#endif
