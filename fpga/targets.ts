import type { Target } from '../generator/hardware/hardware.js';

/** What a netlist takes of its fabric. */
export interface Area {
  /** With those inside carry cells, where the fabric's carry cell holds them. */
  luts: number;
  carries: number;
  flipFlops: number;
  /** Block RAMs. */
  rams: number;
  /** Distributed RAM cells; their LUTs are not in `luts`. */
  lutRams: number;
  dsps: number;
  /** Two-input gates, inverters and multiplexers; only for the `gates` target. */
  gates: number;
}

interface Fabric {
  title: string;
  /** The stock script, without its last steps, which only rename and check. Only some iCE40s have multipliers. */
  script(top: string, hasMultipliers: boolean): string[];
  /** The cell types that count towards each figure. A type that matches twice counts twice. */
  counts: Partial<Record<keyof Area, RegExp[]>>;
}

export const FABRICS: Record<Target, Fabric> = {
  ice40: {
    title: 'Lattice iCE40',
    script: (top, hasMultipliers) => [`synth_ice40 ${hasMultipliers ? '-dsp ' : ''}-top ${top} -run :check`],
    counts: {
      luts: [/^SB_LUT4$/],
      carries: [/^SB_CARRY$/],
      flipFlops: [/^SB_DFF/],
      rams: [/^SB_(SP)?RAM/],
      dsps: [/^SB_MAC16$/],
    },
  },
  ecp5: {
    title: 'Lattice ECP5',
    script: (top) => [`synth_ecp5 -top ${top} -run :check`],
    counts: {
      luts: [/^LUT4$/, /^CCU2C$/, /^CCU2C$/],
      carries: [/^CCU2C$/],
      flipFlops: [/^TRELLIS_FF$/],
      rams: [/^P?DPW?16KD$/],
      lutRams: [/^TRELLIS_DPR16X4$/],
      dsps: [/^MULT18X18/],
    },
  },
  xilinx7: {
    title: 'AMD 7 series',
    script: (top) => [
      `synth_xilinx -family xc7 -flatten -noiopad -noclkbuf -top ${top} -run :map_ffs`,
      // The stock script finds shift registers later, among FDREs, and there Yosys to 0.67 drops their enables.
      'xilinx_srl -fixed -minlen 3',
      `synth_xilinx -family xc7 -flatten -noiopad -noclkbuf -nosrl -top ${top} -run map_ffs:check`,
    ],
    counts: {
      luts: [/^(LUT\d|INV|SRLC?\d+E)$/],
      carries: [/^CARRY4$/],
      flipFlops: [/^FD[RSCP]E/],
      rams: [/^RAMB/],
      lutRams: [/^RAM\d/],
      dsps: [/^DSP48/],
    },
  },
  gowin: {
    title: 'Gowin LittleBee',
    script: (top) => [
      // The slow renaming is inside the map_cells step here, so the rest of that step follows.
      `synth_gowin -noiopads -top ${top} -run :map_cells`,
      'techmap -map +/gowin/cells_map.v',
      'opt_lut_ins -tech gowin',
      'setundef -undriven -params -zero',
      'clean',
    ],
    counts: {
      luts: [/^(LUT\d|ALU)$/],
      carries: [/^ALU$/],
      flipFlops: [/^DFF/],
      rams: [/^(SP|SDP|DP)(X9)?B?$/],
      lutRams: [/^RAM16S/],
      dsps: [/^MULT/],
    },
  },
  gates: {
    title: 'generic gates',
    script: (top) => [`synth -flatten -top ${top} -run :check`],
    counts: {
      gates: [/^\$_(NOT|N?AND|N?OR|XN?OR|ANDNOT|ORNOT|N?MUX)_$/],
      flipFlops: [/^\$_S?DFF/],
    },
  },
};

export function areaOf(target: Target, cells: Record<string, number>): Area {
  const count = (figure: keyof Area): number =>
    (FABRICS[target].counts[figure] ?? [])
      .flatMap((pattern) => Object.entries(cells).filter(([type]) => pattern.test(type)))
      .reduce((total, [, cellCount]) => total + cellCount, 0);
  return {
    luts: count('luts'),
    carries: count('carries'),
    flipFlops: count('flipFlops'),
    rams: count('rams'),
    lutRams: count('lutRams'),
    dsps: count('dsps'),
    gates: count('gates'),
  };
}
