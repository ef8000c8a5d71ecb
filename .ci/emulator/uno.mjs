// node uno.mjs ELF TRACE [SETUP] [SHIFT]: runs Arduino Uno firmware until it sleeps, and writes its pin changes
// to the VCD file TRACE. Prints the bytes of flash used, and the bytes of RAM that the stack never
// reached (negative if the stack ran into the variables). SETUP selects the set-up of a program in
// benches/uno. The stack starts SHIFT bytes lower, which shows code that needs it aligned.

import { AVRIOPort, AVRSPI, CPU, avrInstruction, portBConfig, portDConfig, spiConfig } from 'avr8js';
import { flashElf } from './elf.mjs';
import { Recording } from './pins.mjs';

const [elf, output, setup, shift] = process.argv.slice(2);
const HZ = 16e6;
const [GPIOR0, SPL, SPH] = [0x3e, 0x5d, 0x5e];
const SLEEP = 0x9588;
const [MOSI, SCLK] = [11, 13];

const flash = new Uint16Array(16 * 1024);
const { flashBytes, symbols } = flashElf(elf, new Uint8Array(flash.buffer), 0);
const cpu = new CPU(flash, 2048);
const nanos = () => (cpu.cycles * 1e9) / HZ;
const recording = new Recording();

// Port D is D0 to D7, and port B is D8 to D13.
for (const [config, first] of [[portDConfig, 0], [portBConfig, 8]]) {
  new AVRIOPort(cpu, config).addListener((levels, before) => {
    for (let bit = 0; bit < 8; bit++) {
      if (((levels ^ before) >> bit) & 1) recording.move(nanos(), first + bit, (levels >> bit) & 1);
    }
  });
}

const spi = new AVRSPI(cpu, spiConfig, HZ);
spi.onByte = (byte) => {
  if (spi.spiMode !== 0 || spi.dataOrder !== 'msbFirst') throw new Error('SPI must be in mode 0, high bit first');
  recording.shift(nanos(), SCLK, MOSI, spi.spiFrequency, byte);
  cpu.addClockEvent(() => spi.completeTransfer(0), spi.transferCycles);
};

// The stack pointer is written one byte at a time, so its value is invalid between the two writes.
let isMoving = false;
cpu.writeHooks[SPH] = () => void (isMoving = true);
cpu.writeHooks[SPL] = () => void (isMoving = false);

cpu.data[GPIOR0] = Number(setup ?? 0);
const variablesEnd = symbols.get('_end') & 0xffff;
const main = symbols.get('main') / 2;
let spare = Infinity;
while (flash[cpu.pc] !== SLEEP && spare >= 0) {
  if (cpu.pc === main) cpu.SP -= Number(shift ?? 0);
  avrInstruction(cpu);
  cpu.tick();
  if (!isMoving) spare = Math.min(spare, cpu.dataView.getInt16(SPL, true) + 1 - variablesEnd);
  if (cpu.cycles > 2 * HZ) throw new Error('the firmware does not end');
}

recording.save(output);
console.log(flashBytes, spare);
