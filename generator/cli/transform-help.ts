import type { z } from 'zod';
import { standard, theta } from '../families/codec/band/options.js';
import type { Family } from '../families/family.js';
import { readingOptions } from '../formats/reading-options.js';
import { list } from '../library/list.js';
import { hardwareOptions } from '../spec/hardware-options.js';
import { FAMILIES, familiesOf, TRANSFORMS } from '../spec/registry.js';
import type { Command, Example, Flags, HelpPage } from './command.js';
import { familyKeys, ownersOf } from './request-options.js';
import { textTable } from './text-table.js';
import { type Guide, GUIDES } from './transform-guides.js';

// The help of the commands that take a request: an overview, and a page for each transform.

const HARDWARE = 'Hardware options, which never change an output';

const flagsWhere = (flags: Flags, isShown: (key: string) => boolean): Flags =>
  Object.fromEntries(Object.entries(flags).filter(([key]) => isShown(key)));

/** The flags that are the command's, and no part of a request. */
function ownFlags({ options }: Command): Flags {
  const others = [...familyKeys, ...Object.keys({ ...hardwareOptions.shape, ...readingOptions.shape })];
  return flagsWhere(options.shape, (key) => key !== 'transform' && !others.includes(key));
}

/** Each option as the families describe it. The last that has it takes the plainest requests. */
function familyFlags(keys: string[], families: readonly Family[]): Flags {
  return Object.fromEntries(
    keys.flatMap((key) =>
      ownersOf(key, families).map((family) => [key, family.options.shape[key] as z.ZodType]),
    ),
  );
}

/** "dct1, dct3-dct7" */
function runsOf(names: string[]): string {
  const follows = (name: string, index: number): boolean =>
    names[index - 1] === name.replace(/\d$/, (digit) => String(Number(digit) - 1));
  const firsts = names.flatMap((name, index) => (follows(name, index) ? [] : [index]));
  return firsts
    .map((first, run) => names.slice(first, firsts[run + 1]))
    .map((run) => (run.length > 1 ? `${run[0]}-${run.at(-1)}` : run[0]))
    .join(', ');
}

function overview(command: Command, word: string): HelpPage {
  const summaries = [...new Set(Object.values(GUIDES).map(({ summary }) => summary))];
  const rows = summaries.map((summary) => [
    runsOf(TRANSFORMS.filter((name) => GUIDES[name].summary === summary)),
    summary,
  ]);
  const isShared = (key: string): boolean => 2 * ownersOf(key, FAMILIES).length > FAMILIES.length;
  return {
    heading: [
      `dctgen ${command.usage}`,
      command.summary,
      `Transforms:\n${textTable(rows)}`,
      `"dctgen ${word} TRANSFORM --help" shows a transform's own options, sizes and examples.`,
    ].join('\n\n'),
    groups: {
      'Options of most transforms': familyFlags(familyKeys.filter(isShared), familiesOf('dct4')),
      "A codec's kernel in place of the orthonormal transform": { standard, theta },
      [HARDWARE]: hardwareOptions.shape,
      Options: ownFlags(command),
    },
    examples: command.examples,
  };
}

function page(command: Command, word: string, transform: string, examples: Example[]): HelpPage {
  const { summary, without = [] } = GUIDES[transform];
  const families = familiesOf(transform);
  const applies = (key: string): boolean => !without.includes(key);
  const forms = list({ transform }).map(({ variant, sizes }) => [sizes, variant && `with ${variant}`]);
  const hardwareKeys = Object.keys(hardwareOptions.shape);
  const readsFiles =
    'input' in command.options.shape ||
    families.some((family) => Object.keys(family.readers ?? {}).some(applies));
  return {
    heading: [`dctgen ${word} ${transform}`, summary, `Sizes:\n${textTable(forms)}`].join('\n\n'),
    groups: {
      [`Options of ${transform}`]: familyFlags(familyKeys.filter(applies), families),
      ...(readsFiles && { 'Reading a file': readingOptions.shape }),
      [HARDWARE]: flagsWhere({ ...hardwareOptions.shape, ...familyFlags(hardwareKeys, families) }, applies),
      Options: flagsWhere(ownFlags(command), (key) => key !== 'spec'),
    },
    examples: examples.map(([flags, meaning]) => [`${word} ${transform} ${flags}`, meaning]),
  };
}

/** The command, with a page of help for each transform. `kind` says which of a guide's examples suit it. */
export function withTransformHelp(command: Command, kind: keyof Pick<Guide, 'examples' | 'sweeps'>): Command {
  const [word] = command.usage.split(' ');
  return {
    ...command,
    help: (topic) =>
      topic !== undefined && TRANSFORMS.includes(topic)
        ? page(command, word, topic, GUIDES[topic][kind])
        : overview(command, word),
  };
}
