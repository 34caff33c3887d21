import { join } from 'node:path';
import { parseEnv } from 'node:util';
import type { Inputs } from './inputs.js';
import type { Target } from './target.js';

type Variables = Record<string, string | undefined>;

/** Lowest precedence first: https://docs.expo.dev/guides/environment-variables/ */
const ENV_FILES = ['.env', '.env.development', '.env.local', '.env.development.local'];

export function publicVariables(variables: Variables): Record<string, string> {
  const names = Object.keys(variables).filter((name) => name.startsWith('EXPO_PUBLIC_'));
  return Object.fromEntries(names.sort().map((name) => [name, variables[name] ?? '']));
}

/** All that the project's .env files define, with `$NAME` and `${NAME}` filled in from among them. */
export function envFileVariables({ root, variables }: Target, inputs: Inputs): Variables {
  const defined: Variables = {};
  for (const file of ENV_FILES) Object.assign(defined, parseEnv(inputs.read(join(root, file)) ?? ''));
  const expand = (name: string, visiting: string[]): string => {
    if (visiting.includes(name)) return '';
    const fillIn = (
      _reference: string,
      escape: string,
      braced?: string,
      fallback?: string,
      bare?: string,
    ): string => (escape ? '$' : expand(braced ?? bare ?? '', [...visiting, name]) || (fallback ?? ''));
    return (
      variables[name] ??
      (defined[name] ?? '').replace(/(\\\$)|\$\{(\w+)(?::-([^}]*))?\}|\$([A-Za-z_]\w*)/g, fillIn)
    );
  };
  return Object.fromEntries(Object.keys(defined).map((name) => [name, expand(name, [])]));
}
