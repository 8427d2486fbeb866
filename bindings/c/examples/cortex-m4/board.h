/* QEMU's mps2-an386, a Cortex-M4 board. */

#include <stdint.h>

void board_print(const char *text);
void board_print_figure(const char *label, uint32_t value);

/* The instructions since reset, if QEMU runs with `-icount 0`. */
uint32_t board_instructions(void);
uint32_t board_flash_bytes(void);
/* The statics, and the most stack that has been in use. */
uint32_t board_ram_bytes(void);

/* Ends QEMU with status 1. It is all that the library asks of a C library. */
_Noreturn void abort(void);
