import { type Target, TARGETS } from '../../generator/hardware/hardware.js';
import { readLiberty } from '../../generator/library/liberty-file.js';
import type { Request } from '../../generator/spec/request-types.js';
import { formatCell, inTurn, markdownTable, pair } from '../markdown.js';
import { measureCore } from '../measure.js';

/** One for each cost model: ecp5 and gowin share xilinx7's. */
const TUNINGS: Target[] = ['ice40', 'xilinx7', 'gates'];

/** From Debian's qflow-tech-osu018. */
const LIBERTY = process.env.DCTGEN_LIBERTY ?? '/usr/share/qflow/tech/osu018/osu018_stdcells.lib';

const standard = 'vvc';
const CORES: [string, Request][] = [
  ['DCT-II 4', { transform: 'dct2', size: 4, standard }],
  ['DCT-II 8', { transform: 'dct2', size: 8, standard }],
  ['DCT-II 16', { transform: 'dct2', size: 16, standard }],
  ['DST-VII 4', { transform: 'dst7', size: 4, standard }],
  ['DST-VII 8', { transform: 'dst7', size: 8, standard }],
  ['Orthonormal', { transform: 'dct2', size: 8, inputWidth: 8 }],
  ['Inverse', { transform: 'dct2', size: 8, standard, inverse: true, shift: 7, outputWidth: 16 }],
];

async function lutTable(): Promise<string> {
  const rows = await inTurn(
    TARGETS.filter((fabric) => fabric !== 'gates'),
    async (fabric) => {
      const luts = await inTurn(TUNINGS, async (target) => {
        const request: Request = { transform: 'dct2', size: 8, standard, pipeline: 0, target };
        return (await measureCore(request, { target: fabric })).synthesis.luts;
      });
      return [fabric, ...luts];
    },
  );
  return markdownTable(
    ['LUTs of DCT-II 8, synthesised for', ...TUNINGS.map((target) => `\`--target ${target}\``)],
    rows,
  );
}

/** Each tuning's figure, and the last against the least of the others, in bold where it does not win. */
function compared(figures: number[]): string[] {
  const change = 100 * (figures[figures.length - 1] / Math.min(...figures.slice(0, -1)) - 1);
  const percent = `${formatCell(Number(Math.abs(change).toFixed(1)))}%`;
  return [pair(figures), change < 0 ? `−${percent}` : `**+${percent}**`];
}

async function gateTable(): Promise<string> {
  const library = readLiberty(LIBERTY);
  const cases = [0, 2].flatMap((pipeline) => CORES.map(([title, request]) => ({ title, request, pipeline })));
  let version = '';
  const rows = await inTurn(cases, async ({ title, request, pipeline }) => {
    const results = await inTurn(TUNINGS, async (target) => {
      const core = { ...request, pipeline, target };
      const generic = (await measureCore(core, { target: 'gates' })).synthesis;
      const mapped = (await measureCore(core, { target: 'gates', library })).synthesis;
      version = generic.version;
      return { gates: generic.gates, area: mapped.asic?.area ?? NaN };
    });
    return [
      title,
      pipeline,
      ...compared(results.map(({ gates }) => gates)),
      ...compared(results.map(({ area }) => area)),
    ];
  });
  const order = TUNINGS.map((target) => `\`${target}\``).join(' / ');
  return markdownTable(
    [`Yosys ${version}`, '`--pipeline`', `Gates: ${order}`, 'Change', `Area: ${order}`, 'Change'],
    rows,
  );
}

export async function run(): Promise<string> {
  return `${await lutTable()}\n\n${await gateTable()}`;
}
