import chalk, { Chalk, chalkStderr, type ChalkInstance } from 'chalk';

export type Paint = ChalkInstance;

export function paintFor(stream: NodeJS.WriteStream): Paint {
  // chalk does not read NO_COLOR (https://no-color.org).
  if (process.env.NO_COLOR) return new Chalk({ level: 0 });
  return stream === process.stderr ? chalkStderr : chalk;
}

export function indented(text: string, by: string): string[] {
  return text
    .trimEnd()
    .split('\n')
    .map((line) => by + line);
}
