/* Starts a program on QEMU's mps2-an386 board. Newlib reaches the host's files by semihosting. */
#include <stdint.h>
#include <stdlib.h>

void _start(void);

static void reset(void) {
  *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20; /* turns on the floating-point unit */
  __asm__ volatile("dsb\n isb");
  _start();
}

static void fault(void) { _Exit(3); }

/* The first stack pointer, and the handlers of a reset, an NMI and a hard fault. */
__attribute__((section(".vectors"), used)) static const struct {
  uintptr_t stack;
  void (*handlers[3])(void);
} vectors = {0x20400000, {reset, fault, fault}};
