/* The board has more of each. The stack starts at the end of this RAM, so it counts towards the 256 KiB. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 512K
  RAM : ORIGIN = 0x20000000, LENGTH = 256K
}

_flash_origin = ORIGIN(FLASH);
_ram_origin = ORIGIN(RAM);
