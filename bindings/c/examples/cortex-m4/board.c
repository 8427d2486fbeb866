#include "board.h"

/* From board.ld. */
extern uint32_t flash_end[], ram_start[], bss_end[], stack_top[];

int main(void);

/* Arm's semihosting: two calls, and two reasons for an exit. */
enum { WRITE_TEXT = 0x04, EXIT = 0x18, EXIT_ERROR = 0x20023, EXIT_NORMAL = 0x20026 };
/* Fills the stack at reset, to show later how deep it has been. */
static const uint32_t PAINT = 0xcccccccc;

static void semihost(uint32_t call, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = call;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void board_print(const char *text) { semihost(WRITE_TEXT, (uintptr_t)text); }

void board_print_figure(const char *label, uint32_t value) {
    char digits[11], *first = digits + sizeof digits;
    *--first = 0;
    do {
        *--first = (char)('0' + value % 10);
    } while (value /= 10);
    board_print(label);
    board_print(first);
}

/* The board's counter ticks every 40 ns. */
uint32_t board_instructions(void) { return 40 * *(volatile uint32_t *)0x40028018; }

uint32_t board_flash_bytes(void) { return (uintptr_t)flash_end; }

uint32_t board_ram_bytes(void) {
    const volatile uint32_t *deepest = bss_end;
    while (*deepest == PAINT) deepest++;
    return ((uintptr_t)bss_end - (uintptr_t)ram_start) + ((uintptr_t)stack_top - (uintptr_t)deepest);
}

_Noreturn void abort(void) {
    for (;;) semihost(EXIT, EXIT_ERROR);
}

_Noreturn void reset(void) {
    uintptr_t stack;
    __asm__("mov %0, sp" : "=r"(stack));
    for (volatile uint32_t *word = ram_start; (uintptr_t)word < stack; word++) {
        *word = (uintptr_t)word < (uintptr_t)bss_end ? 0 : PAINT;
    }
    if (main() == 0) semihost(EXIT, EXIT_NORMAL);
    abort();
}

/* After the top of the stack: reset, the non-maskable interrupt, and a hard fault. */
__attribute__((section(".vectors"), used)) static void (*const VECTORS[])(void) = {reset, abort, abort};
