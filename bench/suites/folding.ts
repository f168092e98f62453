import { FOLDED_CASES, type FoldedCase } from '../folded-cases.js';
import { argumentsOf, generateAlone } from '../generate-alone.js';
import { type Cell, formatCell, inTurn, markdownTable } from '../markdown.js';
import { measureCore } from '../measure.js';

async function onIce40({ title, request, lanes, peer }: FoldedCase): Promise<Cell[]> {
  const { manifest, synthesis } = await measureCore({ ...request, lanes }, { place: true });
  const { luts, flipFlops, rams, placement } = synthesis;
  const cells = placement && placement.logicCells.used - placement.harnessCells;
  return [
    title,
    lanes,
    manifest.latency,
    luts,
    flipFlops,
    cells,
    rams,
    placement?.fmax ?? 'does not fit',
    peer && `${formatCell(peer.ice40)}, ${peer.name}`,
  ];
}

async function onXilinx({ title, request, lanes, peer }: FoldedCase): Promise<Cell[]> {
  const { luts, cells, flipFlops, lutRams, rams, dsps } = (
    await measureCore({ ...request, lanes, target: 'xilinx7' })
  ).synthesis;
  return [
    title,
    lanes,
    luts,
    luts - (cells.INV ?? 0),
    flipFlops,
    lutRams,
    rams,
    dsps,
    peer && `${formatCell(peer.xilinx7)} and ${peer.dsps} DSPs`,
  ];
}

/** Folded cores beside hand-written ones, and how long they take to generate. */
export async function run(): Promise<string> {
  const seconds = await inTurn(FOLDED_CASES, async ({ title, request, lanes }) => {
    const [parallel, folded] = await inTurn(
      [request, { ...request, lanes }],
      async (one) => (await generateAlone(argumentsOf(one))).seconds,
    );
    return [title, parallel, folded, folded / parallel];
  });
  return [
    markdownTable(
      [
        'iCE40',
        'Lanes',
        'Latency',
        'SB_LUT4',
        'Flip-flops',
        'Logic cells',
        'Block RAMs',
        'MHz',
        "Peer's SB_LUT4",
      ],
      await inTurn(FOLDED_CASES, onIce40),
    ),
    markdownTable(
      [
        'AMD 7 series',
        'Lanes',
        'LUTs',
        'Without INV',
        'Flip-flops',
        'LUT RAMs',
        'Block RAMs',
        'DSPs',
        'Peer, without INV',
      ],
      await inTurn(FOLDED_CASES, onXilinx),
    ),
    markdownTable(['Seconds to generate', 'Parallel', 'Folded', 'Ratio'], seconds),
  ].join('\n\n');
}
