// Runs the programs of benches/m0, prints their figures, and fails if one is over budget.

import { load } from './pico.mjs';

// The breakpoints of benches/m0/src/lib.rs.
const [EXIT, START, STOP, VALUE] = [0, 1, 2, 3];

function run(name) {
  const { mcu, flashBytes, symbols } = load(`${process.argv[2]}/${name}`);
  const { core } = mcu;
  const top = core.SP;
  const result = { flashBytes, symbols, stack: 0, values: {} };
  let [cycles, started, running] = [0, 0, true];
  mcu.onBreak = (code) => {
    const [address, length, value] = core.registers;
    if (code === EXIT) running = false;
    else if (code === START) started = cycles;
    else if (code === STOP || code === VALUE) {
      const label = String.fromCharCode(...Array.from({ length }, (_, i) => mcu.readUint8(address + i)));
      result.values[label] = code === STOP ? cycles - started : value;
    } else throw new Error(`${name} panicked`);
  };
  while (running) {
    cycles += core.executeInstruction();
    result.stack = Math.max(result.stack, top - core.SP);
    if (cycles > 1e8) throw new Error(`${name} does not end`);
  }
  return result;
}

const [ours, banded, peer, builders, everything, literal, print, chinese, big5, pairs, boxes, cycles, peerCycles] = [
  'minimal', 'banded', 'peer-minimal', 'builders', 'everything', 'literal', 'print', 'print-gb2312',
  'print-big5', 'print-pairs', 'print-in', 'cycles', 'peer-cycles',
].map(run);

const size = cycles.values;
const panics = ({ symbols }, pattern = /panic|unwind|3fmt|_fail/) => [...symbols.keys()].filter((name) => pattern.test(name)).length;
const speed = (label, budget) => [`Cycles: ${label}`, cycles.values[label], peerCycles.values[label], budget];

// Label, ours, the peer's, budget. A budget is about 10% over what was measured, or a target that leaves less room.
const rows = [
  speed('clear, every pixel changing', 8700),
  speed('fill_solid, 100x40, unaligned', 10_900),
  speed('128x64 ImageRaw', 627_000),
  ['Cycles: 128x64 Bitmap, by `Image`', cycles.values.bitmap, null, 408_000],
  speed('21 characters of FONT_6X10', 154_000),
  speed('the same, with a background', 188_000),
  ['Cycles: draw_packed, 128x64', cycles.values.packed, null, 18_800],
  ['Cycles: `draw_text`, 21 characters of 6x10', cycles.values.text, null, 24_000],
  ['Cycles: the same, with a background', cycles.values['opaque text'], null, 26_000],
  ['Cycles: the same, upside down', cycles.values['upside down'], null, 32_500],
  ['Cycles: `draw_image`, 128x64 `Packed`', cycles.values.picture, null, 70_000],
  ['Cycles: the same, transparent', cycles.values.transparent, null, 77_000],
  ['Cycles: the same, 3 pixels to the right', cycles.values.shifted, null, 88_000],
  ['Cycles: the same, shifted and transparent', cycles.values.sprite, null, 85_000],
  ['Cycles: `draw_image`, 128x64 `Pages`', cycles.values.pages, null, 160_000],
  ['Cycles: flush of a full frame, without its waits', cycles.values.flush, peerCycles.values.flush, 132_000],
  ['Cycles: flush of an unchanged frame', cycles.values.unchanged, peerCycles.values.flush, 6000],
  ['Flash: new, init, one pixel, flush', ours.flashBytes, peer.flashBytes, 3920],
  ['Flash: the same, with a Chinese literal', literal.flashBytes, null, 4960],
  ['Flash: the same, with `print`', print.flashBytes, null, 6900],
  ['Flash: the same, with `print` and GB2312', chinese.flashBytes, null, 29_500],
  ['Flash: the same, with `print` and Big5', big5.flashBytes, null, 30_700],
  ['Flash: the same, with `print` and two pairs', pairs.flashBytes, null, 8790],
  ['Flash: the same, with `print_in` and `text_width`', boxes.flashBytes, null, 11_000],
  ['Flash: Banded, init, one pixel', banded.flashBytes, null, 2619],
  ['Panic or formatting symbols in the two smallest', panics(ours) + panics(banded), panics(peer), 0],
  ['Panic or formatting symbols, all but async and `write!`', panics(everything), null, 0],
  ['Panic symbols with `print_in`', panics(boxes, /panic|unwind|_fail/), null, 0],
  ['RAM: the driver', size.driver, peerCycles.values.driver, 1620],
  ['RAM: added by the shadow', size.shadow - size.driver, null, 1420],
  ['RAM: added by page flipping', size.flip - size.driver, null, 172],
  ['RAM: added by both', size.both - size.driver, null, 3000],
  ['RAM: Banded', size.banded, null, 96],
  ['RAM: Controller', size.controller, null, 76],
  ['Peak stack: new, init, one pixel, flush', ours.stack, peer.stack, 2040],
  ['Peak stack: the same, with `print_in`', boxes.stack, null, 2890],
  ['Peak stack: Banded, init, one pixel', banded.stack, null, 680],
  // A second copy of the framebuffer would take 1,024 bytes.
  ['Peak stack beyond the driver, with every with_* call', builders.stack - size.both, null, 475],
];

const number = (value) => value?.toLocaleString('en-US') ?? '';
console.log('| Measure | st7920-lcd | st7920 0.4.1 | Budget |\n|---|--:|--:|--:|');
for (const [label, value, theirs, budget] of rows) {
  const over = budget !== null && !(value <= budget);
  console.log(`| ${label} | ${number(value)} | ${number(theirs)} | ${number(budget)} |${over ? ' OVER BUDGET' : ''}`);
  if (over) process.exitCode = 1;
}

// The negative control: a program that can panic must be caught.
if (panics(run('can-panic')) === 0) throw new Error('the search for panic code is blind');
