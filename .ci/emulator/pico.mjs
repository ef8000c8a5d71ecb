// An emulated RP2040 with an ELF file loaded. The emulator has no boot ROM, so the program starts
// from its vector table.

import { readFileSync } from 'node:fs';
import { ConsoleLogger, LogLevel, Simulator } from 'rp2040js';

const FLASH = 0x10000000;
const LOADABLE = 1;
const SYMBOL_TABLE = 2;

function headers(elf, at, size, count) {
  return Array.from({ length: elf.readUInt16LE(count) }, (_, index) => {
    const start = elf.readUInt32LE(at) + index * elf.readUInt16LE(size);
    return (field) => elf.readUInt32LE(start + 4 * field);
  });
}

function symbols(elf) {
  const sections = headers(elf, 32, 46, 48);
  const table = sections.find((section) => section(1) === SYMBOL_TABLE);
  const names = sections[table(6)](4);
  const entries = Array.from({ length: table(5) / 16 }, (_, index) => {
    const entry = table(4) + 16 * index;
    const name = names + elf.readUInt32LE(entry);
    return [elf.toString('latin1', name, elf.indexOf(0, name)), elf.readUInt32LE(entry + 4)];
  });
  return new Map(entries);
}

export function load(path, vectors = FLASH) {
  const elf = readFileSync(path);
  const { rp2040: mcu, clock } = new Simulator();
  mcu.logger = new ConsoleLogger(LogLevel.Error, true);
  // The emulator only logs SEV, on which embassy's executor relies to wake itself.
  mcu.logger.info = (_, message) => {
    if (message === 'SEV') mcu.core.eventRegistered = true;
  };

  let flashBytes = 0;
  for (const segment of headers(elf, 28, 42, 44)) {
    const [type, offset, address, size] = [0, 1, 3, 4].map(segment);
    if (type === LOADABLE && size > 0) {
      mcu.flash.set(elf.subarray(offset, offset + size), address - FLASH);
      flashBytes += size;
    }
  }
  mcu.core.VTOR = vectors;
  mcu.core.SP = mcu.readUint32(vectors);
  mcu.core.PC = mcu.readUint32(vectors + 4) & ~1;
  return { mcu, clock, flashBytes, symbols: symbols(elf) };
}
