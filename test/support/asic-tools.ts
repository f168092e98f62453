import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { findTool } from '../../sim/tools.js';

/** Oklahoma State University's 0.18 µm cells, as Debian's qflow-tech-osu018 has them. */
export const OSU018 = process.env.DCTGEN_OSU018 ?? '/usr/share/qflow/tech/osu018/osu018_stdcells.lib';
export const OSU018_MODELS = OSU018.replace(/\.lib$/, '.v');

const hasApt = (process.env.PATH ?? '')
  .split(delimiter)
  .some((folder) => existsSync(join(folder, 'apt-get')));

/** Homebrew has neither OpenSTA nor the cells. Where apt can install them, their absence fails the tests. */
export const hasAsicTools = hasApt || (existsSync(OSU018) && findTool('sta') !== undefined);
