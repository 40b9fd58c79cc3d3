// Where an editor's call and its block stand in the text of a cell.

import { KINDS } from './drawing';
import { closeOf, masked } from './scan';

export interface Span {
  start: number;
  end: number;
}

export interface Found {
  call: Span;
  /** The block that defines what the call edits, if that is in the same cell. */
  block?: Span;
}

const NAME = "[\\p{L}_][\\p{L}\\p{N}\\p{M}_']*";

export function isName(text: string): boolean {
  return new RegExp(`^${NAME}$`, 'u').test(text);
}

/** The statements that start with `pattern`, and are not inside braces. */
function statements(mask: string, pattern: string): RegExpExecArray[] {
  const count = (text: string, sign: string) => text.split(sign).length;
  const isOutside = (before: string) => count(before, '{') === count(before, '}');
  const found = mask.matchAll(new RegExp(`(?<=(?:^|[\\n;])[ \\t]*)${pattern}`, 'gu'));
  return [...found].filter(match => isOutside(mask.slice(0, match.index)));
}

/** From the start of `match` to the close of the bracket with which it ends. */
function bracketed(mask: string, match: RegExpExecArray): Span | undefined {
  const end = closeOf(mask, match.index + match[0].length - 1);
  return end === null ? undefined : { start: match.index, end };
}

/** Each block and assignment, with the name that it binds. */
function definitions(mask: string): { name: string; block?: Span; at: number }[] {
  const found = statements(mask, `(?:(\\w+)[ \\t]+(${NAME})\\s*\\{|(${NAME})[ \\t]*=(?!=))`);
  return found.map(match => {
    const isMachine = Object.keys(KINDS).includes(match[1]?.toLowerCase());
    const block = isMachine ? bracketed(mask, match) : undefined;
    return { name: match[2] ?? match[3], block, at: match.index };
  });
}

export function definedNames(source: string): string[] {
  return definitions(masked(source)).map(definition => definition.name);
}

/** Finds `edit(argument)`. An argument that is null was too long to store, and is not a name. */
export function find(source: string, argument: string | null): Found | undefined {
  const mask = masked(source);
  const squeezed = (text: string) => text.replace(/\s/g, '');
  const inside = ({ start, end }: Span) =>
    squeezed(source.slice(source.indexOf('(', start) + 1, end - 1));
  const calls = statements(mask, '[Ee]dit[ \\t]*\\(').flatMap(call => bracketed(mask, call) ?? []);
  const call =
    calls.find(each => argument !== null && inside(each) === squeezed(argument)) ??
    // The kernel tidies some spellings, so it may not give an expression back as it was typed.
    calls.find(each => !isName(argument ?? '') && !isName(inside(each)));
  if (!call) return undefined;
  const earlier = definitions(mask).filter(({ name, at }) => name === argument && at < call.start);
  return { call, block: earlier.pop()?.block };
}
