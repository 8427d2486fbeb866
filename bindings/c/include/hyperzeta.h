/* Points on hyperelliptic curves over finite fields, with no heap and in constant time. See docs/c.md. */

#ifndef HYPERZETA_H
#define HYPERZETA_H

/* cbindgen writes this file from the Rust source. */

#include <stddef.h>
#include <stdint.h>

/**
 * The outcome of a call. Only `SINGULAR` and `CHECK_FAILED` depend on the curve.
 */
enum hyperzeta_status
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  /**
   * All is well.
   */
  HYPERZETA_STATUS_OK = 0,
  /**
   * The curve is singular.
   */
  HYPERZETA_STATUS_SINGULAR = 1,
  /**
   * The count failed its self-check, as it would if the workspace were overwritten.
   */
  HYPERZETA_STATUS_CHECK_FAILED = 2,
  /**
   * A pointer is null or misaligned.
   */
  HYPERZETA_STATUS_BAD_POINTER = 3,
  /**
   * p is not a prime below 65536.
   */
  HYPERZETA_STATUS_BAD_CHARACTERISTIC = 4,
  /**
   * The modulus is not monic and irreducible, with coefficients below p.
   */
  HYPERZETA_STATUS_BAD_MODULUS = 5,
  /**
   * The genus is 0, or p is 2 and the field has no more elements than the genus.
   */
  HYPERZETA_STATUS_BAD_GENUS = 6,
  /**
   * h or f has the wrong length.
   */
  HYPERZETA_STATUS_BAD_LENGTH = 7,
  /**
   * No workspace on this target could hold the count.
   */
  HYPERZETA_STATUS_TOO_LARGE = 8,
  /**
   * The workspace is shorter than `workspace_bytes`.
   */
  HYPERZETA_STATUS_SHORT_WORKSPACE = 9,
  /**
   * The buffer for the result is shorter than `result_words`.
   */
  HYPERZETA_STATUS_SHORT_RESULT = 10,
  /**
   * The count has ended already, or its workspace was moved.
   */
  HYPERZETA_STATUS_NOT_RUNNING = 11,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum hyperzeta_status hyperzeta_status;
#else
typedef int32_t hyperzeta_status;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

/**
 * A count in progress. It lies in the workspace, which must stay where it is, untouched, until the count has ended.
 */
typedef struct hyperzeta_counter hyperzeta_counter;

/**
 * The field F_p\[t\]/(modulus) and the genus. They are public.
 */
typedef struct hyperzeta_parameters {
  /**
   * A prime below 65536.
   */
  uint32_t p;
  /**
   * The degree of the field, n.
   */
  size_t degree;
  /**
   * n + 1 coefficients below p, from the constant term up. The last one is 1.
   */
  const uint32_t *modulus;
  /**
   * The genus, g.
   */
  size_t genus;
} hyperzeta_parameters;

/**
 * What a count takes. The sizes depend on the target.
 */
typedef struct hyperzeta_sizes {
  /**
   * The workspace, which may have any alignment and any contents.
   */
  size_t workspace_bytes;
  /**
   * The steps of a count.
   */
  size_t steps;
  /**
   * The 32-bit words in each integer of the result.
   */
  size_t integer_words;
  /**
   * The words in the result, which has 2g + 2 integers.
   */
  size_t result_words;
} hyperzeta_sizes;

/**
 * The curve y^2 + h*y = x^(2g+1) + f. Its coefficients are secret.
 *
 * Each coefficient is n numbers: a polynomial in t, read modulo p. In x and in t the constant term comes first.
 */
typedef struct hyperzeta_curve {
  /**
   * Up to g + 1 coefficients if p is 2, and none otherwise. It may be null if there are none.
   */
  const uint32_t *h;
  /**
   * The numbers in h: a multiple of n.
   */
  size_t h_length;
  /**
   * 2g + 1 coefficients.
   */
  const uint32_t *f;
  /**
   * The numbers in f: (2g + 1)*n.
   */
  size_t f_length;
} hyperzeta_curve;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Writes the sizes of a count.
 */
hyperzeta_status hyperzeta_get_sizes(const struct hyperzeta_parameters *parameters, struct hyperzeta_sizes *sizes);

/**
 * Starts a count in the workspace, which takes about as long as a few steps, and sets `*counter`. On an error that is
 * null. The parameters and the curve are not needed afterwards.
 */
hyperzeta_status hyperzeta_start(const struct hyperzeta_parameters *parameters,
                                 const struct hyperzeta_curve *curve,
                                 void *workspace,
                                 size_t workspace_bytes,
                                 struct hyperzeta_counter **counter);

/**
 * Does at most `steps` more steps, and writes how many remain.
 */
hyperzeta_status hyperzeta_step(struct hyperzeta_counter *counter, size_t steps, size_t *remaining);

/**
 * Does the remaining steps, ends the count, and wipes its secrets. After a bad argument the count is still running.
 *
 * The result is the 2g + 1 coefficients of the L-polynomial from the constant term up, and then the order of the
 * Jacobian. Each has `integer_words` words, lowest first, in two's complement. It is all zeros if the curve is singular
 * or a check fails.
 */
hyperzeta_status hyperzeta_finish(struct hyperzeta_counter *counter, uint32_t *result, size_t result_words);

/**
 * Ends a count without a result, and wipes its secrets.
 */
hyperzeta_status hyperzeta_cancel(struct hyperzeta_counter *counter);

/**
 * A whole count: `hyperzeta_start`, and then `hyperzeta_finish`. It leaves no count running.
 */
hyperzeta_status hyperzeta_count(const struct hyperzeta_parameters *parameters,
                                 const struct hyperzeta_curve *curve,
                                 void *workspace,
                                 size_t workspace_bytes,
                                 uint32_t *result,
                                 size_t result_words);

/**
 * A short text in English for a status. It is never null, and is not to be freed.
 */
const char *hyperzeta_message(int32_t status);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* HYPERZETA_H */
