/** Text as one word of a POSIX shell's command, always in quotes. */
export function shellQuoted(text: string): string {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

/** The same, with quotes only where they are needed. */
export function shellWord(text: string): string {
  return /^[\w./+-]+$/.test(text) ? text : shellQuoted(text);
}
