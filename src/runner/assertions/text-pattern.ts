import { messageOf } from '../../errors.js';

// The g flag is taken and has no effect. It stands first, so that the path /api/img is not a pattern.
const PATTERN = /^\/(.+)\/g?([imsu]*)$/s;

/** Tests for a `/pattern/`, or else for the text: as a part, or as the whole. */
export function textMatcher(wanted: string, extent: 'part' | 'whole'): (text: string) => boolean {
  const [, source, flags] = PATTERN.exec(wanted) ?? [];
  if (source !== undefined) {
    const pattern = new RegExp(source, flags);
    return (text) => pattern.test(text);
  }
  const composed = wanted.normalize();
  return (text) => (extent === 'part' ? text.normalize().includes(composed) : text.normalize() === composed);
}

export function patternObjection(...texts: string[]): { message: string; hint: string } | undefined {
  try {
    for (const text of texts) textMatcher(text, 'part');
    return undefined;
  } catch (error) {
    return {
      message: `${messageOf(error)}.`,
      hint: 'Text between slashes is a JavaScript regular expression. Escape ( [ * + ? with \\.',
    };
  }
}
