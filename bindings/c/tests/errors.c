/* Each bad argument gives its status, and a count that is refused a step loses nothing. */

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "hyperzeta.h"

#define GIVES(status, call) assert((call) == HYPERZETA_STATUS_##status)

int main(void) {
    /* y^2 + x*y = x^3 + 1 over F_4, where L = 1 + 3*T + 4*T^2 by a direct count. */
    const uint32_t modulus[] = {1, 1, 1}, reducible[] = {1, 0, 1}, h[] = {0, 0, 1, 0}, f[] = {1, 0, 0, 0, 0, 0};
    const hyperzeta_parameters field = {2, 2, modulus, 1};
    const hyperzeta_curve curve = {h, 4, f, 6};
    hyperzeta_sizes sizes;
    GIVES(BAD_POINTER, hyperzeta_get_sizes(NULL, &sizes));
    GIVES(BAD_POINTER, hyperzeta_get_sizes(&field, NULL));
    GIVES(BAD_POINTER, hyperzeta_get_sizes(&(hyperzeta_parameters){2, 2, NULL, 1}, &sizes));
    GIVES(BAD_CHARACTERISTIC, hyperzeta_get_sizes(&(hyperzeta_parameters){4, 2, modulus, 1}, &sizes));
    GIVES(BAD_MODULUS, hyperzeta_get_sizes(&(hyperzeta_parameters){2, 0, modulus, 1}, &sizes));
    GIVES(BAD_GENUS, hyperzeta_get_sizes(&(hyperzeta_parameters){2, 2, modulus, 0}, &sizes));
    GIVES(TOO_LARGE, hyperzeta_get_sizes(&(hyperzeta_parameters){2, 2, modulus, SIZE_MAX}, &sizes));
    GIVES(TOO_LARGE, hyperzeta_get_sizes(&(hyperzeta_parameters){2, SIZE_MAX, modulus, 1}, &sizes));
    GIVES(OK, hyperzeta_get_sizes(&field, &sizes));

    /* An odd address, and nothing to spare after the workspace. */
    size_t bytes = sizes.workspace_bytes, words = sizes.result_words, width = sizes.integer_words, remaining;
    char *block = malloc(bytes + 1), *workspace = block + 1;
    uint32_t *result = malloc(words * sizeof *result);
    hyperzeta_counter *counter;
    GIVES(BAD_MODULUS, hyperzeta_start(&(hyperzeta_parameters){2, 2, reducible, 1}, &curve, workspace, bytes, &counter));
    GIVES(BAD_LENGTH, hyperzeta_start(&field, &(hyperzeta_curve){h, 3, f, 6}, workspace, bytes, &counter));
    GIVES(BAD_LENGTH, hyperzeta_start(&field, &(hyperzeta_curve){h, 4, f, 4}, workspace, bytes, &counter));
    GIVES(BAD_POINTER, hyperzeta_start(&field, &curve, NULL, bytes, &counter));
    GIVES(BAD_POINTER, hyperzeta_start(&field, &curve, workspace, bytes, NULL));
    GIVES(SHORT_WORKSPACE, hyperzeta_start(&field, &curve, workspace, bytes - 1, &counter));
    assert(counter == NULL);
    GIVES(BAD_POINTER, hyperzeta_step(counter, 1, &remaining));

    GIVES(OK, hyperzeta_start(&field, &curve, workspace, bytes, &counter));
    GIVES(BAD_POINTER, hyperzeta_step(counter, 1, NULL));
    GIVES(SHORT_RESULT, hyperzeta_finish(counter, result, words - 1));
    GIVES(OK, hyperzeta_step(counter, 5, &remaining));
    assert(remaining == sizes.steps - 5);
    GIVES(OK, hyperzeta_finish(counter, result, words));
    assert(result[0] == 1 && result[width] == 3 && result[2 * width] == 4 && result[3 * width] == 8);
    GIVES(NOT_RUNNING, hyperzeta_step(counter, 1, &remaining));
    GIVES(NOT_RUNNING, hyperzeta_finish(counter, result, words));

    GIVES(OK, hyperzeta_start(&field, &curve, workspace, bytes, &counter));
    GIVES(OK, hyperzeta_cancel(counter));
    GIVES(NOT_RUNNING, hyperzeta_cancel(counter));

    GIVES(SINGULAR, hyperzeta_count(&field, &(hyperzeta_curve){NULL, 0, f, 6}, workspace, bytes, result, words));
    for (size_t index = 0; index < words; index++) assert(result[index] == 0);
    assert(strcmp(hyperzeta_message(HYPERZETA_STATUS_SINGULAR), "the curve is singular") == 0);
    assert(strstr(hyperzeta_message(HYPERZETA_STATUS_NOT_RUNNING), "ended") && strstr(hyperzeta_message(-1), "unknown"));
    free(block);
    free(result);
}
