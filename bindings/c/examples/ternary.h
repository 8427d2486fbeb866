/* A dense curve of genus 2 over F_3[t]/(t^20 + t^5 + 2), which both examples count. */

#include "hyperzeta.h"

static const uint32_t MODULUS[21] = {[0] = 2, [5] = 1, [20] = 1};
static const hyperzeta_parameters PARAMETERS = {.p = 3, .degree = 20, .modulus = MODULUS, .genus = 2};

/* y^2 = x^5 + F[4]*x^4 + ... + F[0], where each coefficient is a polynomial in t from the constant term up. */
static const uint32_t F[5 * 20] = {
    0, 2, 1, 2, 2, 1, 0, 0, 2, 0, 0, 1, 2, 0, 1, 1, 2, 2, 2, 0,
    0, 1, 1, 2, 2, 2, 1, 1, 0, 2, 1, 2, 0, 2, 2, 0, 1, 2, 2, 1,
    2, 1, 2, 2, 0, 2, 2, 0, 2, 0, 1, 2, 1, 1, 0, 0, 0, 1, 0, 1,
    2, 2, 0, 2, 0, 2, 2, 0, 0, 2, 0, 1, 2, 1, 2, 2, 0, 0, 0, 0,
    2, 1, 0, 2, 1, 1, 0, 2, 2, 2, 0, 2, 2, 2, 0, 2, 2, 1, 2, 1,
};
static const hyperzeta_curve CURVE = {.f = F, .f_length = 5 * 20};

/* The order of its Jacobian, by PARI's hyperellcharpoly. */
static const uint64_t ORDER = UINT64_C(12157675312740591239);

/* The low 64 bits of integer number `index` of a result. */
static inline uint64_t low_bits(const uint32_t *result, const hyperzeta_sizes *sizes, size_t index) {
    const uint32_t *words = result + index * sizes->integer_words;
    return words[0] | (uint64_t)words[1] << 32;
}
