// A drawing as the text of a block, and back. Only two spellings are read: the one written here,
// and the one that the kernel prints. The kernel turns any other into its own.

import { DIRECTIVES } from '../highlighting/directives';
import { blank, KINDS, plainState } from './drawing';
import type { Drawing, Mark, State } from './drawing';
import { quote, splitAt, unquote } from './scan';

/** The pixels in one unit of a `layout` line. */
export const UNIT = 100;
const PLACES_IN_A_LINE = 4;
const MARKS: [string, Mark][] = [
  ['start', 'isStart'],
  ['accept', 'isFinal'],
  ['reject', 'isRejecting'],
];
/** A state with such a name is quoted, or it might be read as part of a directive. */
const RESERVED = new RegExp(
  '^(?:accept|reject|final|start|initial|state|input|output|halt|eps|delta|lambda|sigma|gamma)|' +
    '^(?:by|empty|null|none|and|or|is|are|at|call|else|row|ring|down|right|scale|layout)$',
  'i',
);

function nameText(name: string, keyword: string): string {
  const isDirective = DIRECTIVES.get(keyword)?.split(' ').includes(name.toLowerCase());
  const isPlain = /^[A-Za-z\d]+$/.test(name) && !isDirective && !RESERVED.test(name);
  return isPlain ? name : quote(name);
}

export function print({ keyword, name, states, arrows, lines }: Drawing): string {
  const named = (state: State) => nameText(state.name, keyword);
  const body: string[] = [];
  const list = (directive: string, listed: string[]) => {
    if (listed.length) body.push(`${directive} ${listed.join(', ')}`);
  };
  list('states', states.map(named));
  for (const [directive, mark] of MARKS) list(directive, states.filter(s => s[mark]).map(named));
  body.push(...lines);
  for (const state of states) {
    if (state.output) body.push(`output ${named(state)} = ${state.output}`);
  }
  for (const { from, to, label } of arrows) {
    body.push(`${named(states[from])} -> ${named(states[to])} : ${label}`);
  }
  const places = states.map(state => `${named(state)} (${state.x / UNIT}, ${state.y / UNIT})`);
  while (places.length) list('layout', places.splice(0, PLACES_IN_A_LINE));
  return [`${keyword} ${name} {`, ...body.map(line => `  ${line}`), '}'].join('\n');
}

/** The drawing, if `block` is exactly what `print` makes of one. */
export function readOwn(block: string): Drawing | null {
  const drawing = readPrinted(block);
  return drawing && print(drawing) === block ? drawing : null;
}

export function readPrinted(block: string): Drawing | null {
  const lines = block.split('\n').map(line => line.trim());
  const heading = /^(\w+) (\S+) \{$/.exec(lines.shift() ?? '');
  if (!heading || !Object.keys(KINDS).includes(heading[1]) || lines.pop() !== '}') return null;
  const reader = new Reader(blank(heading[1], heading[2]));
  // These two list the states in their order.
  const isListing = (line: string) => /^(?:states|layout) /.test(line);
  const ordered = [...lines.filter(isListing), ...lines.filter(line => !isListing(line))];
  for (const line of ordered) reader.read(line);
  return reader.drawing;
}

/** The members of `(a, b)` or `{a, b}`. */
const members = (bracketed: string) => splitAt(bracketed.slice(1, -1), ',');

class Reader {
  constructor(readonly drawing: Drawing) {}

  read(line: string): void {
    const [, directive, rest] = /^(\S*) ?(.*)$/.exec(line) ?? [];
    const mark = MARKS.find(([word]) => word === directive)?.[1];
    const [ends, ...label] = splitAt(line, ' : ');
    const [from, to] = splitAt(ends, ' -> ');
    if (line === 'accept ∅') return;
    if (line.startsWith('//')) this.drawing.lines.push(line);
    else if (to && label.length) this.arrow(from, to, line.slice(ends.length + ' : '.length));
    else if (line.startsWith('δ(')) this.equation(line);
    else if (directive === 'states') splitAt(rest, ',').forEach(name => this.state(name));
    else if (directive === 'layout' && rest.endsWith(')')) this.places(rest);
    else if (directive === 'output' && splitAt(rest, ' = ').length === 2) this.output(rest);
    else if (mark && !rest.startsWith('by ')) this.mark(rest, mark);
    else if (line) this.drawing.lines.push(line);
  }

  private index(token: string): number {
    const { states } = this.drawing;
    const name = unquote(token);
    if (!states.some(state => state.name === name)) {
      // Until a layout line says otherwise.
      const x = (states.length % 5) * 1.5 * UNIT;
      const y = Math.floor(states.length / 5) * 1.5 * UNIT;
      states.push(plainState(name, { x, y }));
    }
    return states.findIndex(state => state.name === name);
  }

  private state(token: string): State {
    return this.drawing.states[this.index(token)];
  }

  private mark(names: string, mark: Mark): void {
    for (const name of splitAt(names, ',')) this.state(name)[mark] = true;
  }

  private output(definition: string): void {
    const [name, output] = splitAt(definition, ' = ');
    this.state(name).output = output;
  }

  private places(list: string): void {
    for (const place of splitAt(list, ',')) {
      const found = /^(.+) \((-?\d+(?:\.\d+)?), (-?\d+(?:\.\d+)?)\)$/.exec(place);
      if (!found) continue;
      const state = this.state(found[1]);
      state.x = Math.round(Number(found[2]) * UNIT);
      state.y = Math.round(Number(found[3]) * UNIT);
    }
  }

  private arrow(from: string, to: string, label: string): void {
    this.drawing.arrows.push({ from: this.index(from), to: this.index(to), label });
  }

  /** `δ(p, a, X) = (q, YX)` in a PDA, or `δ(p, a) = (q, x, R)` in a Turing machine. */
  private equation(line: string): void {
    const [left, right = ''] = splitAt(line, ' = ');
    const [from, ...reads] = members(left.slice('δ'.length));
    for (const result of right.startsWith('{') ? members(right) : [right]) {
      const [to, ...effects] = members(result);
      if (this.drawing.keyword === 'pda') {
        this.arrow(from, to, `${reads.join(', ')} / ${effects[0]}`);
        continue;
      }
      const heads = reads.length === 1 ? [effects] : effects.map(members);
      const parts = heads.map((effect, head) => `${reads[head]} / ${effect.join(', ')}`);
      this.arrow(from, to, parts.join(' | '));
    }
  }
}
