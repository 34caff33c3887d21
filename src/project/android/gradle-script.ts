/** A `name { … }` block of a Gradle script in Groovy or Kotlin, without comments. */
export interface Block {
  name: string;
  statements: string[];
  blocks: Block[];
}

export type Variables = Record<string, string>;

const STRING = String.raw`"""[^]*?"""|'''[^]*?'''|"(?:\\.|\$\{[^}\n]*\}|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'`;
const TOKEN = new RegExp(String.raw`//.*|/\*[^]*?\*/|${STRING}|[^]`, 'g');

export function parseScript(source: string): Block {
  const script: Block = { name: '', statements: [], blocks: [] };
  const parents: Block[] = [];
  let block = script;
  let text = '';
  for (const [token] of source.matchAll(TOKEN)) {
    if (token.startsWith('//') || token.startsWith('/*')) continue;
    if (!['{', '}', ';', '\n'].includes(token)) {
      text += token;
      continue;
    }
    if (token === '{') {
      const child = {
        name: blockName(text.trim() || (block.statements.pop() ?? '')),
        statements: [],
        blocks: [],
      };
      block.blocks.push(child);
      parents.push(block);
      block = child;
    } else {
      if (text.trim()) block.statements.push(text.trim());
      if (token === '}') block = parents.pop() ?? script;
    }
    text = '';
  }
  if (text.trim()) block.statements.push(text.trim());
  return script;
}

/** `dev`, `"dev"`, `create("dev")`, `getByName("dev")` and `val dev by creating` all name dev. */
function blockName(header: string): string {
  return (/^val (\w+) by /.exec(header) ?? /["']([\w-]+)["']/.exec(header))?.[1] ?? header;
}

/** The blocks at this path; a script may open the same one several times. */
export function blocksAt(block: Block, ...path: string[]): Block[] {
  return path.reduce(
    (found, name) => found.flatMap(({ blocks }) => blocks.filter((child) => child.name === name)),
    [block],
  );
}

/** The expression last given to a property, as `key x`, `key = x`, `key += x` or `key(x)`. */
export function expressionOf(blocks: readonly Block[], key: string): string | undefined {
  const assignment = new RegExp(String.raw`^${key}(?:\s*\+?=\s*|\s+|(?=\()|(?=["'])|\.add(?:All)?)(.+)$`);
  return blocks
    .flatMap(({ statements }) => statements.map((statement) => assignment.exec(statement)?.[1]))
    .findLast((expression) => expression !== undefined);
}

/** Adds the script's own `def`, `val` and `ext` values to the known ones. */
export function withVariables(script: Block, known: Variables): Variables {
  const variables = { ...known };
  const declaration =
    /^(?:(?:\w+\s+)*|(?:\w+\.)*ext\.|extra\[")(\w+)(?:"\])?(?:\s*:\s*\w+\??)?\s*(?:=|by extra)\s*(.+)$/;
  const scopes = [['buildscript'], ['buildscript', 'ext'], ['ext'], ['project.ext'], [], ['android']];
  for (const { statements } of scopes.flatMap((path) => blocksAt(script, ...path))) {
    for (const statement of statements) {
      const [, name, expression] = declaration.exec(statement) ?? [];
      const value = expression && evaluate(expression, variables);
      if (name && value !== undefined) variables[name] = value;
    }
  }
  return variables;
}

/** The value of literals, variables and properties joined by `+` or `?:`. Undefined for all that needs Gradle. */
export function evaluate(expression: string, variables: Variables): string | undefined {
  const bare = expression.trim().replace(/^\((.*)\)$/, '$1');
  for (const alternative of splitOutsideStrings(bare, '?:')) {
    const values = splitOutsideStrings(alternative, '+').map((term) => evaluateTerm(term, variables));
    if (!values.includes(undefined)) return values.join('');
  }
  return undefined;
}

function evaluateTerm(term: string, variables: Variables): string | undefined {
  if (/^\d+$/.test(term)) return term;
  if (/^'[^']*'$/.test(term)) return term.slice(1, -1);
  if (new RegExp(`^(?:${STRING})$`).test(term)) {
    const text = term
      .slice(1, -1)
      .replace(
        /\$\{([^}]*)\}|\$(\w+)/g,
        (whole, inner?: string, name?: string) => evaluate(inner ?? name ?? '', variables) ?? whole,
      );
    return text.includes('$') ? undefined : text;
  }
  // rootProject.ext.appId, findProperty("APP_ID") and project.env.get("APP_ID") are known by their last name.
  const reference = term.replace(/\s+as\s+\w+\??$|\.(?:toString|toInteger|toInt|get)\(\)/g, '');
  const name = /^[\w.]*?(\w+)$|^[\w.]+[([]["']([\w.]+)["'][)\]]$/.exec(reference);
  const key = name?.[1] ?? name?.[2];
  return key !== undefined && Object.hasOwn(variables, key) ? variables[key] : undefined;
}

function splitOutsideStrings(text: string, operator: string): string[] {
  const parts = [''];
  for (const [token] of text.matchAll(new RegExp(String.raw`${STRING}|\?:|[^]`, 'g'))) {
    if (token === operator) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
}
