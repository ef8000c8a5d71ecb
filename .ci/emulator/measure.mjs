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
const SHAPES = /canvas(4line|5round)|draw_visible_line|draw_rounded/;
const count = ({ symbols }, pattern = /panic|unwind|3fmt|_fail/) => [...symbols.keys()].filter((name) => pattern.test(name)).length;
const speed = (label, key, budget, peerKey = key) => [`Cycles: ${label}`, cycles.values[key], peerCycles.values[peerKey], budget];

// Label, ours, the peer's, budget. A budget is about 10% over what was measured.
const rows = [
  speed('`clear`', 'clear, every pixel changing', 8650),
  speed('`fill_solid`, 100x40', 'fill_solid, 100x40, unaligned', 10_900),
  speed('`draw_text`, 21 characters of 6x10', 'text', 28_000),
  speed('the same, with a background', 'opaque text', 41_000),
  speed('the same, upside down', 'upside down', 35_800),
  speed('the same by embedded-graphics', '21 characters of FONT_6X10', 160_000),
  speed('the same by embedded-graphics, with a background', 'the same, with a background', 194_000),
  speed('`draw_image`, 128x64', 'picture', 70_500),
  speed('the same, transparent', 'transparent', 72_900),
  speed('the same, 3 pixels to the right', 'shifted', 88_700),
  speed('the same, shifted and transparent', 'sprite', 83_900),
  speed('the same, as `Pages`', 'pages', 164_000),
  speed('the same by `ImageRaw`', '128x64 ImageRaw', 625_000),
  speed('the same by a `Bitmap` in an `Image`', 'bitmap', 427_000),
  speed('a full flush, without its waits', 'flush', 133_000),
  speed('a flush of an unchanged frame', 'unchanged', 4270, 'flush'),
  ['Flash: new, init, one pixel, flush', ours.flashBytes, peer.flashBytes, 4110],
  ['Flash: the same on `Banded`', banded.flashBytes, null, 3110],
  ['Flash: with `encode!`', literal.flashBytes, null, 4910],
  ['Flash: with `print`', print.flashBytes, null, 7540],
  ['Flash: with `print` and two pairs', pairs.flashBytes, null, 8770],
  ['Flash: with `print` and GB2312', chinese.flashBytes, null, 29_600],
  ['Flash: with `print` and Big5', big5.flashBytes, null, 30_800],
  ['Flash: with `print_in`', boxes.flashBytes, null, 10_600],
  ['Panic or formatting symbols in the two smallest', count(ours) + count(banded), count(peer), 0],
  ['Panic or formatting symbols, all but async and `write!`', count(everything), null, 0],
  ['Shape symbols, with text and pictures but no shape', count(cycles, SHAPES), null, 0],
  ['RAM: `St7920`', size.driver, peerCycles.values.driver, 1640],
  ['RAM: added by the shadow', size.shadow - size.driver, null, 1420],
  ['RAM: added by page flipping', size.flip - size.driver, null, 167],
  ['RAM: added by both', size.both - size.driver, null, 3010],
  ['RAM: `Banded`', size.banded, null, 114],
  ['RAM: `Controller`', size.controller, null, 75],
  ['Stack: `St7920`, itself included', ours.stack, peer.stack, 2050],
  ['Stack: with `print_in`', boxes.stack, null, 2820],
  ['Stack: `Banded`', banded.stack, null, 713],
  // A second copy of the framebuffer would take 1,024 bytes.
  ['Stack: beyond the driver, with every with_* call', builders.stack - size.both, null, 440],
];

const number = (value) => value?.toLocaleString('en-US') ?? '';
console.log('| On an emulated Cortex-M0+ | st7920-lcd | st7920 0.4.1 |\n|---|--:|--:|');
for (const [label, value, theirs, budget] of rows) {
  console.log(`| ${label} | ${number(value)} | ${number(theirs)} |`);
  if (!(value <= budget)) {
    console.error(`That is over its budget of ${number(budget)}`);
    process.exitCode = 1;
  }
}

// The negative controls.
if (count(everything, SHAPES) === 0) throw new Error('the search for shape code is blind');
if (count(run('can-panic')) === 0) throw new Error('the search for panic code is blind');
