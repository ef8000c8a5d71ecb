// A record of the moves of an emulated board's pins.

import { writeFileSync } from 'node:fs';

const PINS = 30;

export class Recording {
  edges = [];

  move(nanos, pin, level) {
    this.edges.push([Math.round(nanos), pin, Number(level)]);
  }

  // The emulators report SPI output as whole bytes. This records the pin changes of one byte, in mode
  // 0.
  shift(nanos, sclk, mosi, hz, byte) {
    const cycle = 1e9 / hz;
    for (let bit = 0; bit < 8; bit++) {
      const start = nanos + bit * cycle;
      this.move(start, mosi, (byte >> (7 - bit)) & 1);
      this.move(start + cycle / 2, sclk, 1);
      this.move(start + cycle, sclk, 0);
    }
  }

  // Saves the record as a VCD file, with a channel for each pin. All pins start low.
  save(path) {
    const code = (pin) => String.fromCharCode(33 + pin);
    const pins = Array.from({ length: PINS }, (_, pin) => pin);
    const lines = [
      '$timescale 1 ns $end',
      '$scope module board $end',
      ...pins.map((pin) => `$var wire 1 ${code(pin)} pin${pin} $end`),
      '$upscope $end',
      '$enddefinitions $end',
      `#0 ${pins.map((pin) => `0${code(pin)}`).join(' ')}`,
    ];
    let now = 0;
    for (const [nanos, pin, level] of this.edges.sort((a, b) => a[0] - b[0])) {
      if (nanos > now) lines.push(`#${(now = nanos)}`);
      lines.push(`${level}${code(pin)}`);
    }
    writeFileSync(path, `${lines.join('\n')}\n`);
  }
}
