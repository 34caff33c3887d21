import { escapeMarkup } from '../text.js';

/** Text that is already HTML. */
export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[];

/** A template in which every value is escaped unless it is `Markup`. False and undefined leave nothing. */
export function markup(literals: TemplateStringsArray, ...values: Part[]): Markup {
  return new Markup(
    literals.map((literal, index) => literal.replace(/\n\s*/g, '\n') + sourceOf(values[index])).join(''),
  );
}

function sourceOf(part: Part): string {
  if (part === false || part === undefined) return '';
  if (part instanceof Markup) return part.source;
  return typeof part === 'object' ? part.map(sourceOf).join('') : escapeMarkup(String(part));
}
