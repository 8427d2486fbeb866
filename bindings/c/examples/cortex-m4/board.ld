/* The board has more of each. These are the budgets of the example, and the stack starts at the end of the RAM. */
MEMORY {
    FLASH : ORIGIN = 0x00000000, LENGTH = 96K
    RAM : ORIGIN = 0x20000000, LENGTH = 64K
}

ENTRY(reset)
ram_start = ORIGIN(RAM);
stack_top = ORIGIN(RAM) + LENGTH(RAM);

SECTIONS {
    .text : { LONG(stack_top) KEEP(*(.vectors)) *(.text .text.* .rodata .rodata.*) flash_end = .; } > FLASH
    .data : { *(.data .data.*) } > RAM
    .bss (NOLOAD) : { *(.bss .bss.*) . = ALIGN(4); bss_end = .; } > RAM
    /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab .ARM.extab.*) }
}

ASSERT(SIZEOF(.data) == 0, "the reset handler copies no initial values")
