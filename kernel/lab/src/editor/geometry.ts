// The shapes of states and arrows.

import type { Drawing, Point, State } from './drawing';

export const LINE_HEIGHT = 17;
const LOOP_HEIGHT = 58;
const HEAD_LENGTH = 10;
/** The width of a letter of a label. */
const LETTER = 8;
const MOST_STRETCH = 2.5;

const plus = (from: Point, way: Point, times = 1): Point => ({
  x: from.x + way.x * times,
  y: from.y + way.y * times,
});
export const distance = (one: Point, other: Point) => Math.hypot(one.x - other.x, one.y - other.y);
const left = (way: Point): Point => ({ x: way.y, y: -way.x });
const spelled = (...points: Point[]) =>
  points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join(' ');

function towards(from: Point, to: Point): Point {
  const length = distance(from, to);
  return length ? { x: (to.x - from.x) / length, y: (to.y - from.y) / length } : { x: 1, y: 0 };
}

export function stateLabel({ name, output }: State): string {
  return output ? `${name} / ${output}` : name;
}

export function radius(state: State): number {
  return Math.min(44, Math.max(21, 8 + 3.6 * stateLabel(state).length));
}

/** `drawing` enlarged until its labels fit between its states, as a diagram's layout is. */
export function spreadOut(drawing: Drawing): Drawing {
  const stretches = drawing.arrows.map(({ from, to, label }) => {
    const source = drawing.states[from];
    const target = drawing.states[to];
    const isAcross = Math.abs(towards(source, target).x) > 0.8;
    const room = radius(source) + radius(target) + 30 + (isAcross ? label.length * LETTER : 20);
    return from === to ? 1 : room / distance(source, target);
  });
  const factor = Math.min(MOST_STRETCH, Math.ceil(Math.max(1, ...stretches) * 2) / 2);
  const states = drawing.states.map(state => ({
    ...state,
    x: Math.round(state.x * factor),
    y: Math.round(state.y * factor),
  }));
  return { ...drawing, states };
}

export interface Shape {
  /** The data of SVG paths. */
  line: string;
  head: string;
  /** The middle of the line, and the side of it on which the labels go. */
  middle: Point;
  side: Point;
}

function head(behind: Point, tip: Point): string {
  const back = towards(tip, behind);
  const base = plus(tip, back, HEAD_LENGTH);
  return `M${spelled(tip, plus(base, left(back), 4), plus(base, left(back), -4))}z`;
}

export function straight(from: Point, to: Point): Shape {
  const way = towards(from, to);
  const middle = plus(from, way, distance(from, to) / 2);
  return { line: `M${spelled(from, to)}`, head: head(from, to), middle, side: left(way) };
}

export function startArrow(state: State): Shape {
  const before = (gap: number) => ({ x: state.x - radius(state) - gap, y: state.y });
  return straight(before(26), before(0));
}

export function arrowShape(drawing: Drawing, from: number, to: number): Shape {
  if (from === to) return loop(drawing, from);
  const source = drawing.states[from];
  const target = drawing.states[to];
  const { middle, side } = straight(source, target);
  const bend = bendOf(drawing, from, to);
  const control = plus(middle, side, 2 * bend);
  const start = plus(source, towards(source, control), radius(source));
  const tip = plus(target, towards(target, control), radius(target));
  return {
    line: `M${spelled(start)}Q${spelled(control, tip)}`,
    head: head(bend ? control : source, tip),
    middle: plus(middle, side, bend * 1.15),
    side,
  };
}

/** How far an arrow leaves the straight line, to clear a state or the arrow that comes back. */
function bendOf({ states, arrows }: Drawing, from: number, to: number): number {
  const source = states[from];
  const way = towards(source, states[to]);
  const length = distance(source, states[to]);
  const isInTheWay = (state: State, index: number) => {
    const along = (state.x - source.x) * way.x + (state.y - source.y) * way.y;
    const isNear = distance(plus(source, way, along), state) < radius(state) + 8;
    return index !== from && index !== to && along > 0 && along < length && isNear;
  };
  if (states.some(isInTheWay)) return 40 + length / 14;
  return arrows.some(arrow => arrow.from === to && arrow.to === from) ? 14 : 0;
}

/** Above its state, unless the neighbours are mostly there. */
function loop({ states, arrows }: Drawing, index: number): Shape {
  const state = states[index];
  const neighbours = arrows
    .filter(({ from, to }) => (from === index) !== (to === index))
    .map(({ from, to }) => states[from === index ? to : from]);
  const pull = neighbours.reduce((sum, other) => sum + towards(state, other).y, 0);
  const side = { x: 0, y: pull < -0.5 ? 1 : -1 };
  const size = radius(state);
  const at = (across: number, out: number) => plus({ x: state.x + across, y: state.y }, side, out);
  const start = at(-size * 0.45, size * 0.89);
  const tip = at(size * 0.45, size * 0.89);
  const height = size + LOOP_HEIGHT * 0.75;
  return {
    line: `M${spelled(start)}C${spelled(at(-32, height), at(32, height), tip)}`,
    head: head(at(24, height), tip),
    middle: at(0, size + LOOP_HEIGHT * 0.53),
    side,
  };
}

/** Where label number `row` of `rows` goes, and which end of it is held there. */
export function labelPlace({ middle, side }: Shape, row: number, rows: number) {
  const isBeside = Math.abs(side.x) > 0.2;
  const near = plus(middle, side, isBeside ? 10 : 11);
  // The labels pile up away from the line.
  const isUpright = Math.abs(side.y) < 0.2;
  const firstRow = isUpright ? -(rows - 1) / 2 : side.y < 0 ? 1 - rows : 0;
  const anchor = !isBeside ? 'middle' : side.x > 0 ? 'start' : 'end';
  return { x: near.x, y: near.y + (firstRow + row) * LINE_HEIGHT, anchor };
}
