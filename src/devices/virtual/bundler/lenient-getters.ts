const GETTER = /^([ \t]*)get (\w+) ?\(\)/gm;

/**
 * Babel turns a class into sloppy functions, in which assigning to a getter does nothing. A native class throws, as
 * `polyfill.Blob` of the blob libraries would. This gives such a getter an empty setter, on the same line.
 */
export function withLenientGetters(source: string): string {
  if (!/\bclass\s/.test(source)) return source;
  return source.replace(GETTER, (getter, indent: string, name: string) => {
    const isAssigned = new RegExp(`\\bthis\\.${name} ?=(?!=)`).test(source);
    const hasSetter = new RegExp(`\\bset ${name} ?\\(`).test(source);
    return isAssigned && !hasSetter ? `${indent}set ${name}(_) {} ${getter.trimStart()}` : getter;
  });
}
