/* Counts a curve step by step on a Cortex-M4, with no heap and no C library, and reports what that took. */

#include "../ternary.h"
#include "board.h"

static unsigned char workspace[32 << 10];
static uint32_t result[32];
static uint32_t fed, longest_wait;

static void require(hyperzeta_status status) {
    if (status != HYPERZETA_STATUS_OK) {
        board_print(hyperzeta_message(status));
        abort();
    }
}

/* A real board would restart its watchdog here. */
static void feed_watchdog(void) {
    uint32_t now = board_instructions();
    longest_wait = now - fed > longest_wait ? now - fed : longest_wait;
    fed = now;
}

int main(void) {
    hyperzeta_sizes sizes;
    hyperzeta_counter *counter;
    require(hyperzeta_get_sizes(&PARAMETERS, &sizes));
    require(hyperzeta_start(&PARAMETERS, &CURVE, workspace, sizeof workspace, &counter));
    for (size_t remaining = sizes.steps; remaining > 0;) {
        feed_watchdog();
        require(hyperzeta_step(counter, 1, &remaining));
    }
    feed_watchdog();
    require(hyperzeta_finish(counter, result, sizeof result / sizeof *result));
    feed_watchdog();

    board_print_figure("field 3^20 (C): flash ", board_flash_bytes());
    board_print_figure(", ram ", board_ram_bytes());
    board_print_figure(", instructions ", fed);
    board_print_figure(", longest step ", longest_wait);
    board_print("\n");
    return low_bits(result, &sizes, 5) != ORDER;
}
