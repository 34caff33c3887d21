import { escapeMarkup } from '../text.js';

/** Text that is already HTML. */
export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[];

const unindented = new WeakMap<TemplateStringsArray, string[]>();

/** A template in which every value is escaped unless it is `Markup`. False and undefined leave nothing. */
export function markup(literals: TemplateStringsArray, ...values: Part[]): Markup {
  const pieces = unindented.get(literals) ?? literals.map((literal) => literal.replace(/\n\s*/g, '\n'));
  unindented.set(literals, pieces);
  return new Markup(pieces.reduce((source, piece, index) => source + piece + sourceOf(values[index]), ''));
}

function sourceOf(part: Part): string {
  if (part === false || part === undefined) return '';
  if (part instanceof Markup) return part.source;
  return typeof part === 'object' ? part.map(sourceOf).join('') : escapeMarkup(String(part));
}
