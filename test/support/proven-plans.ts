import { checkArithmetic } from '../../formal/arithmetic/index.js';
import { subjectsOf } from '../../formal/arithmetic/subject.js';
import { readModules } from '../../formal/modules.js';
import { buildHardware } from '../../generator/hardware/build.js';
import { RESET_STYLES } from '../../generator/hardware/reset.js';
import { prove } from '../../generator/library/prove.js';
import { simulate } from '../../generator/library/simulate.js';
import { range } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { Job } from '../../sim/job.js';
import { withEdits } from './edited-rtl.js';
import { randomPlan } from './random-plans.js';

/** A random plan, printed with random settings. */
function randomCore(seed: number) {
  const top = `tangle${seed}`;
  const random = new Random(-seed);
  const design = {
    framing: 'vectors',
    plan: randomPlan(seed),
    inputWidth: random.pick([3, 5, 8, 16, 32]),
  } as never;
  const { hardware } = buildHardware(design, {
    top,
    header: '// A random plan',
    pipeline: random.pick([0, 0, 1, 2, 3]),
    optimize: 'area',
    target: random.pick(['ice40', 'ice40', 'gates'] as const),
    effort: 0,
    reset: random.pick(RESET_STYLES),
  });
  return { subject: subjectsOf(hardware as never, design)[0], verilog: hardware.files[`${top}.v`] };
}

export async function verdictsOfRandomCores(seeds: number[]) {
  const cores = seeds.map(randomCore);
  const rtl = Object.fromEntries(cores.map(({ subject, verilog }) => [`${subject.module}.v`, verilog]));
  const { modules } = await Job.run({}, (job) => readModules({ job, yosys: 'path', rtl }, 'words'));
  return cores.map(({ subject }) => checkArithmetic(modules, subject.module, subject).verdict);
}

/** Each changes one operator, inverter or index of an expression. */
const EDITS: [RegExp, (text: string) => string][] = [
  [/ [-+] /g, (sign) => (sign === ' + ' ? ' - ' : ' + ')],
  [/ [&|] /g, (gate) => (gate === ' & ' ? ' | ' : ' & ')],
  [/~/g, () => ''],
  [/\[[1-9]\d*\]/g, (index) => `[${Number(index.slice(1, -1)) - 1}]`],
  [/'b0/g, () => "'b1"],
  [/(?<=\|\w+\[\d+):0\]/g, () => ':1]'],
];

function mutant(verilog: string, random: Random): string {
  const inCode = (at: number) =>
    /^(?!.*\/\/).* = /.test(verilog.slice(verilog.lastIndexOf('\n', at) + 1, at));
  const sites = EDITS.map(([pattern, edit]) =>
    [...verilog.matchAll(pattern)].filter(({ index }) => inCode(index)).map((match) => ({ match, edit })),
  );
  const { match, edit } = random.pick(random.pick(sites.filter(({ length }) => length > 0)));
  return verilog.slice(0, match.index) + edit(match[0]) + verilog.slice(match.index + match[0].length);
}

/** The prover's verdict on random edits of a tiny core, and whether Icarus finds each right on every input. */
export function judgedMutants(request: { size: number; inputWidth: number }, seed: number, count: number) {
  const { size, inputWidth } = request;
  const random = new Random(seed);
  const input = range(2 ** (size * inputWidth)).map((all) =>
    range(size).map((lane) => Number(BigInt.asIntN(inputWidth, BigInt(all >> (lane * inputWidth))))),
  );
  return withEdits(
    { pipeline: 0, ...request },
    (verilog) => range(count).map(() => mutant(verilog, random)),
    async (dir) => ({
      verdict: (await prove(dir)).verdict,
      isRight: (await simulate(dir, { simulator: 'icarus', input, steady: true })).passed,
    }),
  );
}
