import { dot, groupBy, type Matrix, minBy, pick, range, sum, tabulate } from '../../../math/matrix.js';
import { Random } from '../../../math/random.js';

// Entropy-constrained vector quantisation of blocks of weights (Lu 2020, section 6.4.1), by Lloyd's iteration.
// Outside `free`, each pattern is held to a multiple of a flat block or of a mirror image of one of a few shapes.

export const CODEBOOK_MODELS = ['ramps', 'mirrored', 'free'] as const;

export interface Training {
  width: number;
  height: number;
  patterns: number;
  model: (typeof CODEBOOK_MODELS)[number];
  shapes: number;
  /** The mean squared error of the weights that one bit a block is worth. */
  lambda: number;
  seed: number;
}

const STARTS = 4;
const ROUNDS = 60;
/** Training stops once a round changes the cost by less than this share. */
const SETTLED = 1e-4;
const SHAPE_ROUNDS = 4;
/** A shape costs hardware, so it must beat a flat pattern by this mean squared error. */
const SHAPE_PRICE = 1e-3;
/** The transforms of two levels differ by a multiple of this, which takes few adders. */
const GAIN_STEP = 1 / 16;

function distance(a: number[], b: number[]): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += (a[at] - b[at]) ** 2;
  return total / a.length;
}

/** For each block, the pattern with the least distance plus price. */
export function nearestPatterns(blocks: Matrix, patterns: Matrix, prices = patterns.map(() => 0)): number[] {
  const types = range(patterns.length);
  return blocks.map((block) => minBy(types, (type) => distance(block, patterns[type]) + prices[type]));
}

/** The blocks of one pattern. */
interface Cell {
  centre: number[];
  share: number;
}

/** Empty cells are left out. */
function cellsOf(blocks: Matrix, types: number[]): Cell[] {
  const members = groupBy(range(blocks.length), (at) => types[at]);
  return [...members.values()]
    .map((places) => pick(blocks, places))
    .map((own) => ({
      centre: own[0].map((_, pixel) => own.reduce((total, block) => total + block[pixel], 0) / own.length),
      share: own.length / blocks.length,
    }));
}

/** k-means++: each next start is drawn by its distance from those so far. */
function startingPatterns(blocks: Matrix, count: number, random: Random): Matrix {
  const patterns = [blocks[random.integer(0, blocks.length - 1)]];
  let gaps = blocks.map(() => Infinity);
  while (patterns.length < count) {
    gaps = gaps.map((gap, at) => Math.min(gap, distance(blocks[at], patterns[patterns.length - 1])));
    let left = random.next() * sum(gaps);
    const drawn = gaps.findIndex((gap) => (left -= gap) < 0);
    if (drawn < 0) break;
    patterns.push(blocks[drawn]);
  }
  return patterns;
}

/** For each way to mirror a block onto itself, the pixel that each pixel comes from. */
function mirrorings(width: number, height: number): number[][] {
  return range(width === height ? 8 : 4).map((way) =>
    tabulate(height, width, (y, x) => {
      const [column, row] = [way & 1 ? width - 1 - x : x, way & 2 ? height - 1 - y : y];
      return way & 4 ? column * width + row : row * width + column;
    }).flat(),
  );
}

/** The nearest block that changes only from column to column, or only from row to row. */
function rampOf(block: number[], width: number): number[] {
  const lines = [(at: number): number => at % width, (at: number): number => Math.floor(at / width)];
  const ramps = lines.map((lineOf) =>
    block.map((_, at) => {
      const line = block.filter((__, other) => lineOf(other) === lineOf(at));
      return sum(line) / line.length;
    }),
  );
  return minBy(ramps, (ramp) => distance(ramp, block));
}

/** level · shapes[shape], mirrored. Shape 0 is flat. */
interface Form {
  shape: number;
  from: number[];
  level: number;
}

const patternOf = ({ shape, from, level }: Form, shapes: Matrix): number[] =>
  from.map((pixel) => level * shapes[shape][pixel]);

/** The shapes that suit the cells, and each cell's form. */
function shapedForms(
  cells: Cell[],
  { width, height, model, shapes: count }: Training,
): { forms: Form[]; shapes: Matrix } {
  const ways = mirrorings(width, height);
  const allowed = (block: number[]): number[] => (model === 'ramps' ? rampOf(block, width) : block);
  const formsIn = (shapes: Matrix): Form[] =>
    cells.map(({ centre }) => {
      const forms = shapes.flatMap((own, shape) =>
        ways.map((from) => ({
          shape,
          from,
          level: dot(centre, patternOf({ shape, from, level: 1 }, shapes)) / dot(own, own),
        })),
      );
      return minBy(forms, (form) => distance(centre, patternOf(form, shapes)) + (form.shape && SHAPE_PRICE));
    });
  const errorIn = (shapes: Matrix): number =>
    sum(
      formsIn(shapes).map(
        (form, at) => cells[at].share * distance(cells[at].centre, patternOf(form, shapes)),
      ),
    );

  let shapes = [cells[0].centre.map(() => 1)];
  while (shapes.length <= count)
    shapes = minBy(
      cells.map(({ centre }) => [...shapes, allowed(centre)]),
      errorIn,
    );
  for (let round = 0; round < SHAPE_ROUNDS; round++) {
    const totals = shapes.map((shape) => shape.map(() => 0));
    formsIn(shapes).forEach(({ shape, from, level }, at) => {
      from.forEach(
        (source, pixel) => (totals[shape][source] += cells[at].share * level * cells[at].centre[pixel]),
      );
    });
    shapes = shapes.map((shape, at) => (at === 0 || totals[at][0] === 0 ? shape : allowed(totals[at])));
  }
  return { forms: formsIn(shapes), shapes };
}

/** The commonest pattern of each shape keeps its level, and the others get a cheap multiple of it. */
function shapedPatterns(cells: Cell[], training: Training): Matrix {
  const { forms, shapes } = shapedForms(cells, training);
  return forms.map((form) => {
    const { level } = forms.find(({ shape }) => shape === form.shape) ?? form;
    const gain = Math.max(1, Math.round(Math.sqrt(form.level / level) / GAIN_STEP)) * GAIN_STEP;
    return patternOf({ ...form, level: level * gain ** 2 }, shapes);
  });
}

interface Trained {
  patterns: Matrix;
  cost: number;
}

function refined(blocks: Matrix, start: Matrix, training: Training): Trained {
  let best: Trained = { patterns: start, cost: Infinity };
  let types = nearestPatterns(blocks, start);
  for (let round = 0, before = Infinity; round < ROUNDS; round++) {
    const cells = cellsOf(blocks, types).sort((a, b) => b.share - a.share);
    const patterns =
      training.model === 'free' ? cells.map(({ centre }) => centre) : shapedPatterns(cells, training);
    const prices = cells.map(({ share }) => -training.lambda * Math.log2(share));
    types = nearestPatterns(blocks, patterns, prices);
    const cost = sum(types.map((type, at) => distance(blocks[at], patterns[type]) + prices[type]));
    if (cost < best.cost) best = { patterns, cost };
    if (Math.abs(cost - before) <= SETTLED * cost) break;
    before = cost;
  }
  return best;
}

/** At most `patterns` distinct ones, the commonest first. */
export function trainCodebook(blocks: Matrix, training: Training): Matrix {
  const random = new Random(training.seed);
  const trials = range(STARTS).map(() => {
    const free = refined(blocks, startingPatterns(blocks, training.patterns, random), {
      ...training,
      model: 'free',
    });
    return training.model === 'free' ? free : refined(blocks, free.patterns, training);
  });
  const { patterns } = minBy(trials, ({ cost }) => cost);
  return patterns.filter(
    (pattern, at) => patterns.findIndex((other) => distance(other, pattern) < 1e-18) === at,
  );
}
