const TOKEN = /\/\*[^]*?\*\/|\/\/.*|"(?:\\[^]|[^"\\])*"|[{}();,=]|(?:[^\s{}();,="/]|\/(?!\*))+/g;

/** Parses an old-style property list, the format of project.pbxproj. Throws where it is malformed. */
export function parsePbxproj(source: string): unknown {
  const tokens = (source.match(TOKEN) ?? []).filter((token) => !/^\/[*/]/.test(token));
  let index = 0;

  function take(expected?: string): string {
    const token = tokens[index++];
    if (token === undefined || (expected && token !== expected))
      throw new Error(`expected ${expected ?? 'a value'} and found ${token ?? 'the end of the file'}`);
    return token;
  }

  function value(): unknown {
    const token = take();
    if (token === '{') return dictionary();
    if (token === '(') return array();
    return token.startsWith('"') ? token.slice(1, -1).replace(/\\(["\\])/g, '$1') : token;
  }

  function dictionary(): Record<string, unknown> {
    const entries: [string, unknown][] = [];
    while (tokens[index] !== '}') {
      const key = String(value());
      take('=');
      entries.push([key, value()]);
      take(';');
    }
    take();
    return Object.fromEntries(entries);
  }

  function array(): unknown[] {
    const items = [];
    while (tokens[index] !== ')') {
      items.push(value());
      if (tokens[index] !== ')') take(',');
    }
    take();
    return items;
  }

  return value();
}
