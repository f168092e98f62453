const LINE_WIDTH = 136;

/** Breaks text at spaces into lines of at most `width` characters, where its words allow. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** A statement of a module's body, continued on further lines if it is long. Its note goes beside it, or above. */
export function statement(code: string, note = ''): string[] {
  const whole = note ? `${code}  // ${note}` : code;
  if (whole.length <= LINE_WIDTH) return [whole];
  const lines = wrap(code, LINE_WIDTH - 4).map((line, index) => (index === 0 ? line : `    ${line}`));
  return note ? [`// ${note}`, ...lines] : lines;
}

/**
 * Paragraphs as line comments. Only printable ASCII survives, so that no text can end the comment or
 * trouble a tool.
 */
export function comment(paragraphs: string[]): string {
  return paragraphs
    .flatMap((paragraph) => wrap(toAscii(paragraph), 100))
    .map((line) => `// ${line.replace(/^(verilator|synopsys|synthesis|pragma)/i, '"$1"')}`.trimEnd())
    .join('\n');
}

const SPELLINGS: Record<string, string> = {
  '·': ' ',
  '×': 'x',
  '−': '-',
  '–': '-',
  '…': '...',
  '√': 'sqrt ',
  '≤': '<=',
  '≥': '>=',
  '±': '+/-',
  '≈': '~',
  ᵀ: "'",
  '²': '^2',
  '⁻': '^-',
  '¹': '1',
  '’': "'",
  '⌊': 'floor(',
  '⌋': ')',
  '⌈': 'ceil(',
  '⌉': ')',
  θ: 'theta',
  λ: 'lambda',
  π: 'pi',
  ρ: 'rho',
  α: 'alpha',
  Σ: 'sum',
  Λ: 'Lambda',
  Γ: 'Gamma',
  '*': ' ',
  '\\': '/',
};

/** A `*` stays only between spaces, where it can open or close no comment or attribute. */
function toAscii(text: string): string {
  return text
    .replace(/ · /g, ' ')
    .replace(/[^ -~]|\\|(?<! )\*|\*(?! )/gu, (character) => SPELLINGS[character] ?? '?');
}
