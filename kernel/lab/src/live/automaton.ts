// Running a finite automaton in the page, where there may be no kernel.

import type { Automaton, Move } from './protocol';

export interface Run {
  /** The states at the start, and after each symbol that could be read. */
  visited: number[][];
  edges: [number, number][];
  accepted: boolean;
}

/**
 * The symbols of `text`, if they are plain to see. Otherwise only the kernel can say what was
 * meant: it may have a power, a foreign symbol, or two readings.
 */
export function split(text: string, symbols: string[]): string[] | null {
  const isSpaced = symbols.some(symbol => /\s/.test(symbol));
  if (isSpaced) return /\s/.test(text) ? null : onlyReading(text, symbols);
  const word: string[] = [];
  for (const piece of text.split(/\s+/)) {
    // In a word with spaces, a piece that is a symbol is that symbol.
    const isWhole = /\s/.test(text) && symbols.includes(piece);
    const reading = isWhole ? [piece] : onlyReading(piece, symbols);
    if (!reading) return /^\s*[εϵλΛ]\s*$/.test(text) ? [] : null;
    for (const symbol of reading) word.push(symbol);
  }
  return word;
}

function onlyReading(text: string, symbols: string[]): string[] | null {
  // The number of ways to read each suffix, counted up to two.
  const ways = new Array<number>(text.length + 1).fill(0);
  ways[text.length] = 1;
  const viable = (at: number) =>
    symbols.filter(symbol => symbol && text.startsWith(symbol, at) && ways[at + symbol.length]);
  for (let at = text.length - 1; at >= 0; at--) {
    for (const symbol of viable(at)) ways[at] = Math.min(2, ways[at] + ways[at + symbol.length]);
  }
  if (ways[0] !== 1) return null;
  const word: string[] = [];
  for (let at = 0; at < text.length; at += word[word.length - 1].length) word.push(viable(at)[0]);
  return word;
}

/** Follows all paths at once. */
export function run(automaton: Automaton, word: string[]): Run {
  const leaving = automaton.states.map((): Move[] => []);
  for (const move of JSON.parse(automaton.moves) as Move[]) leaving[move[0]].push(move);
  const taken = new Set<Move>();

  function follow(state: number, symbol: number | null, reached: Set<number>): void {
    for (const move of leaving[state].filter(([, read]) => read === symbol)) {
      taken.add(move);
      reached.add(move[2]);
    }
  }

  function closure(reached: Set<number>): number[] {
    // The loop also visits the states that it adds.
    for (const state of reached) follow(state, null, reached);
    return [...reached].sort((one, other) => one - other);
  }

  let states = closure(new Set([automaton.start]));
  const visited = [states];
  for (const symbol of word) {
    const reached = new Set<number>();
    for (const state of states) follow(state, automaton.symbols.indexOf(symbol), reached);
    if (!reached.size) break;
    states = closure(reached);
    visited.push(states);
  }
  const isAllRead = visited.length > word.length;
  return {
    visited,
    edges: [...taken].map(([from, , to]) => [from, to]),
    accepted: isAllRead && states.some(state => automaton.finals.includes(state)),
  };
}
