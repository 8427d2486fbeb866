/* The board has only RAM, of which the first part stands in for flash. The stack starts at the end of the second. */
MEMORY
{
  FLASH : ORIGIN = 0x80000000, LENGTH = 512K
  RAM : ORIGIN = 0x80100000, LENGTH = 256K
}

REGION_ALIAS("REGION_TEXT", FLASH);
REGION_ALIAS("REGION_RODATA", FLASH);
REGION_ALIAS("REGION_DATA", RAM);
REGION_ALIAS("REGION_BSS", RAM);
REGION_ALIAS("REGION_HEAP", RAM);
REGION_ALIAS("REGION_STACK", RAM);

_flash_origin = ORIGIN(FLASH);
_ram_origin = ORIGIN(RAM);
