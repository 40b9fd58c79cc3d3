// A drawing, and the changes that can be made to one. It need not be a valid machine. A change
// gives a new drawing, so that undoing is going back to an old one.

export interface Point {
  x: number;
  y: number;
}

/** Its place is in pixels. */
export interface State extends Point {
  name: string;
  isStart: boolean;
  isFinal: boolean;
  isRejecting: boolean;
  /** What a Moore machine writes here. */
  output: string;
}

/** The label is cell text, as it stands after the colon of a move. */
export interface Arrow {
  from: number;
  to: number;
  label: string;
}

export interface Drawing {
  keyword: string;
  name: string;
  states: State[];
  arrows: Arrow[];
  /** The lines of the block that are not drawn, such as `stack Z`. */
  lines: string[];
}

/** A state or an arrow, by its index. */
export interface Part {
  list: 'states' | 'arrows';
  index: number;
}

export type Mark = 'isStart' | 'isFinal' | 'isRejecting';

interface Kind {
  marks: Mark[];
  /** A label to show the form. */
  example: string;
  /** What an empty label stands for, if anything. */
  emptyLabel?: string;
  /** An undrawn line that is often wanted. */
  usualLine: string;
  /** The kinds that have the same labels. */
  relatives?: string[];
}

const ACCEPTOR: Mark[] = ['isStart', 'isFinal'];
const FINITE = { marks: ACCEPTOR, usualLine: 'alphabet a, b', relatives: ['dfa', 'nfa'] };
const TURING: Kind = {
  marks: [...ACCEPTOR, 'isRejecting'],
  example: 'a / x, R',
  usualLine: 'blank _; alphabet a, b',
  relatives: ['tm', 'lba'],
};

export const KINDS: Record<string, Kind> = {
  dfa: { ...FINITE, example: 'a, b' },
  nfa: { ...FINITE, example: 'a, ε', emptyLabel: 'ε' },
  moore: { marks: ['isStart'], example: 'a, b', usualLine: 'alphabet a, b' },
  mealy: { marks: ['isStart'], example: 'a / 1', usualLine: 'alphabet a, b' },
  pda: {
    marks: ACCEPTOR,
    example: 'a, Z / AZ',
    emptyLabel: 'ε, ε / ε',
    usualLine: 'stack Z; accept by empty stack',
  },
  tm: TURING,
  lba: TURING,
};

export function blank(keyword: string, name: string): Drawing {
  return { keyword, name, states: [], arrows: [], lines: [] };
}

export function plainState(name: string, { x, y }: Point): State {
  return { name, x, y, isStart: false, isFinal: false, isRejecting: false, output: '' };
}

/** The first state is the start. */
export function withNewState(drawing: Drawing, at: Point): Drawing {
  let number = 0;
  while (drawing.states.some(state => state.name === `q${number}`)) number++;
  const state = { ...plainState(`q${number}`, at), isStart: drawing.states.length === 0 };
  return { ...drawing, states: [...drawing.states, state] };
}

export function withState(drawing: Drawing, index: number, change: Partial<State>): Drawing {
  const states = drawing.states.map((old, at) => (at === index ? { ...old, ...change } : old));
  return { ...drawing, states };
}

export function withMarkToggled(drawing: Drawing, index: number, mark: Mark): Drawing {
  const isSet = !drawing.states[index][mark];
  if (mark !== 'isStart') {
    return withState(drawing, index, { isFinal: false, isRejecting: false, [mark]: isSet });
  }
  // Only an NFA may have several start states.
  const keepsOthers = drawing.keyword === 'nfa';
  const states = drawing.states.map(old => ({ ...old, isStart: keepsOthers && old.isStart }));
  return withState({ ...drawing, states }, index, { isStart: isSet });
}

export function withArrow(drawing: Drawing, index: number, arrow: Arrow): Drawing {
  const arrows = [...drawing.arrows];
  arrows[index] = arrow;
  return { ...drawing, arrows };
}

/** A state takes its arrows with it. */
export function without(drawing: Drawing, { list, index }: Part): Drawing {
  if (list === 'arrows') {
    return { ...drawing, arrows: drawing.arrows.filter((_, at) => at !== index) };
  }
  const renumbered = (state: number) => (state > index ? state - 1 : state);
  const arrows = drawing.arrows
    .filter(({ from, to }) => from !== index && to !== index)
    .map(({ from, to, label }) => ({ from: renumbered(from), to: renumbered(to), label }));
  return { ...drawing, arrows, states: drawing.states.filter((_, at) => at !== index) };
}
