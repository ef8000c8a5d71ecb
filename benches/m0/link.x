/* No runtime: a stack pointer, an entry point, and the program. */
ENTRY(main)

SECTIONS {
  .text 0x10000000 : {
    LONG(0x20040000)
    LONG(main | 1)
    *(.text .text.*)
    *(.rodata .rodata.*)
  }
  .data : { *(.data .data.* .bss .bss.*) }
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*) }
}

ASSERT(SIZEOF(.data) == 0, "nothing would initialise a static")
