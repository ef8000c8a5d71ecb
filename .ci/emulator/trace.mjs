// node trace.mjs ELF MILLISECONDS TRACE [SETUP]: runs Pico firmware, and writes its pins to the VCD TRACE.
// It prints how many bytes the program logged. A program of benches/pico takes the number of its
// SETUP, and ends at a breakpoint. With SKIP_WAITS set, long waits on the timer take little real time.

import { GPIOPinState } from 'rp2040js';
import { load } from './pico.mjs';
import { Recording } from './pins.mjs';

const [elf, milliseconds, output, setup] = process.argv.slice(2);
const AFTER_BOOT2 = 0x10000100;
const SETUP_ADDRESS = 0x20040000;
const TIMER_ADDRESS = 0x40054000;
const [SCLK, MOSI, SPI_FUNCTION] = [18, 19, 1];

const { mcu, clock, symbols } = load(elf, AFTER_BOOT2);
const recording = new Recording();

mcu.gpio.forEach((pin, gpio) =>
  pin.addListener((state) => {
    const driven = state === GPIOPinState.High || state === GPIOPinState.Low;
    if (driven) recording.move(clock.nanos, gpio, state === GPIOPinState.High);
  }),
);

const [spi] = mcu.spi;
const shifted = clock.createAlarm(() => spi.completeTransmit(0));
spi.onTransmit = (byte) => {
  if (spi.spiMode !== 0 || [SCLK, MOSI].some((gpio) => mcu.gpio[gpio].functionSelect !== SPI_FUNCTION)) {
    throw new Error('SPI0 must be in mode 0, on GP18 and GP19');
  }
  recording.shift(clock.nanos, SCLK, MOSI, spi.clockFrequency, byte);
  shifted.schedule(8e9 / spi.clockFrequency);
};

// Once the pins have rested for a millisecond, each reading of the timer advances the clock. A wait can
// only get longer by that.
if (process.env.SKIP_WAITS) {
  const timer = mcu.findPeripheral(TIMER_ADDRESS);
  const read = timer.readUint32.bind(timer);
  timer.readUint32 = (offset) => {
    if (clock.nanos - (recording.edges.at(-1)?.[0] ?? 0) > 1e6) clock.tick(1e5);
    return read(offset);
  };
}

let running = true;
if (setup) mcu.writeUint32(SETUP_ADDRESS, Number(setup));
mcu.onBreak = () => {
  running = false;
  if (!setup) throw new Error(`the firmware stopped at 0x${mcu.core.PC.toString(16)}`);
};
while (running && clock.nanos < milliseconds * 1e6) {
  if (mcu.core.waiting) clock.tick(clock.nanosToNextAlarm || 1000);
  else clock.tick((mcu.core.executeInstruction() * 1e9) / mcu.clkSys);
}

recording.save(output);

// The write index of the first channel in RTT's control block.
console.log(symbols.has('_SEGGER_RTT') ? mcu.readUint32(symbols.get('_SEGGER_RTT') + 36) : 0);
