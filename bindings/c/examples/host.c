/* Counts a curve in one call, with memory from the heap. */

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "ternary.h"

static void require(hyperzeta_status status) {
    if (status != HYPERZETA_STATUS_OK) {
        fprintf(stderr, "%s\n", hyperzeta_message(status));
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    hyperzeta_sizes sizes;
    require(hyperzeta_get_sizes(&PARAMETERS, &sizes));
    void *workspace = malloc(sizes.workspace_bytes);
    uint32_t *result = calloc(sizes.result_words, sizeof *result);
    require(hyperzeta_count(&PARAMETERS, &CURVE, workspace, sizes.workspace_bytes, result, sizes.result_words));

    uint64_t order = low_bits(result, &sizes, 5);
    printf("L = 1 + %" PRId64 "*T + %" PRId64 "*T^2 + ...\n", (int64_t)low_bits(result, &sizes, 1),
           (int64_t)low_bits(result, &sizes, 2));
    printf("the Jacobian has %" PRIu64 " points\n", order);
    free(workspace);
    free(result);
    return order == ORDER ? EXIT_SUCCESS : EXIT_FAILURE;
}
