// The sheet on which a drawing is shown. It changes nothing in the drawing.

import { element, field, svg } from '../dom';
import type { Lit } from '../live/protocol';
import type { Drawing, Part, Point, State } from './drawing';
import {
  arrowShape,
  labelPlace,
  LINE_HEIGHT,
  radius,
  startArrow,
  stateLabel,
  straight,
} from './geometry';
import type { Shape } from './geometry';

/** The room that a drawing gets round its states, for loops and labels. */
const MARGIN = 110;
/** A state cannot be put nearer to the edge. */
const EDGE = 30;
const GRID = 10;
const LEAST_HEIGHT = 340;

export interface Scene {
  drawing: Drawing;
  selected: Part | null;
  /** An arrow that is being drawn, to a state or to the pointer. */
  reach: { from: number; to: number | Point } | null;
  lit: Lit | null;
}

export class Sheet {
  readonly picture = svg('svg', { class: 'dh-sheet-picture' });
  readonly node = element(
    'div',
    { class: 'dh-sheet', tabindex: 0, role: 'application', 'aria-label': 'Drawing' },
    this.picture,
  );
  private readonly layer = this.picture.appendChild(svg('g'));
  /** The place in the drawing that is at the top left. */
  private corner: Point = { x: 0, y: 0 };

  /** Brings every state into view. */
  frame(drawing: Drawing): void {
    const { states } = drawing;
    const least = (axis: 'x' | 'y') =>
      states.length ? Math.min(...states.map(state => state[axis])) : 0;
    const snapped = (value: number) => Math.floor((value - MARGIN) / GRID) * GRID;
    this.corner = { x: snapped(least('x')), y: snapped(least('y') - roomForLoops(drawing)) };
  }

  /** Presentation mode enlarges the sheet. */
  private get scale(): number {
    const { height } = this.picture.getBoundingClientRect();
    return height / Number(this.picture.getAttribute('height'));
  }

  pointAt(event: MouseEvent): Point {
    const box = this.picture.getBoundingClientRect();
    const { scale } = this;
    return {
      x: (event.clientX - box.left) / scale + this.corner.x,
      y: (event.clientY - box.top) / scale + this.corner.y,
    };
  }

  /** The nearest place where a state may stand. */
  snap({ x, y }: Point): Point {
    const onGrid = (value: number) => Math.round(value / GRID) * GRID;
    return {
      x: onGrid(Math.max(x, this.corner.x + EDGE)),
      y: onGrid(Math.max(y, this.corner.y + EDGE)),
    };
  }

  partAt(event: MouseEvent): Part | null {
    const target = document.elementFromPoint(event.clientX, event.clientY);
    const data = target?.closest<SVGElement>('[data-list]')?.dataset;
    if (!data || !this.node.contains(target)) return null;
    return { list: data.list as Part['list'], index: Number(data.index) };
  }

  show(scene: Scene): void {
    const { states } = scene.drawing;
    const { x, y } = this.corner;
    const width = Math.max(0, ...states.map(state => state.x - x + MARGIN));
    const below = MARGIN + roomForLoops(scene.drawing);
    const height = Math.max(LEAST_HEIGHT, ...states.map(state => state.y - y + below));
    this.picture.setAttribute('width', String(width));
    this.picture.setAttribute('height', String(height));
    this.layer.setAttribute('transform', `translate(${-x} ${-y})`);
    const nodes = states.map((state, index) => stateView(state, index, scene));
    this.layer.replaceChildren(...arrowViews(scene), ...nodes, ...reachView(scene));
  }

  /** Puts `control` over the drawing, with its top left corner at a place. */
  float(control: HTMLElement, { x, y }: Point): void {
    control.style.left = `${Math.max(0, x - this.corner.x) * this.scale}px`;
    control.style.top = `${Math.max(0, y - this.corner.y) * this.scale}px`;
    this.node.append(control);
  }

  /** Asks for a line of text at a place. It is null if the user presses Escape. */
  prompt(at: Point, label: string, value: string, placeholder = ''): Promise<string | null> {
    const input = field(label, { class: 'dh-prompt', value, placeholder });
    this.float(input, { x: at.x - 60, y: at.y - 13 });
    input.focus();
    input.select();
    return new Promise(resolve => {
      const finish = (answer: string | null, returnsFocus: boolean) => {
        input.onblur = null;
        if (returnsFocus) this.node.focus({ preventScroll: true });
        input.remove();
        resolve(answer);
      };
      input.onblur = () => finish(input.value, false);
      input.onkeydown = event => {
        event.stopPropagation();
        if (event.isComposing || !['Enter', 'Escape'].includes(event.key)) return;
        event.preventDefault();
        finish(event.key === 'Enter' ? input.value : null, true);
      };
    });
  }
}

/** What the tallest pile of labels on a loop needs, beyond the margin. */
function roomForLoops({ states, arrows }: Drawing): number {
  const loopsAt = (state: number) =>
    arrows.filter(({ from, to }) => from === state && to === state);
  const tallest = Math.max(0, ...states.map((_, index) => loopsAt(index).length));
  return Math.max(0, tallest - 2) * LINE_HEIGHT;
}

function classes(flags: Record<string, boolean | undefined>): string {
  return Object.keys(flags)
    .filter(name => flags[name])
    .join(' ');
}

function isSelected({ selected }: Scene, list: Part['list'], index: number): boolean {
  return selected?.list === list && selected.index === index;
}

function strokes(shape: Shape): SVGElement[] {
  return [svg('path', { d: shape.line }), svg('path', { class: 'dh-head', d: shape.head })];
}

function stateView(state: State, index: number, scene: Scene): SVGElement {
  const { x: cx, y: cy } = state;
  const r = radius(state);
  const look = classes({
    'dh-state': true,
    'dh-rejecting': state.isRejecting,
    'dh-passed': scene.lit?.nodes.includes(index),
    'dh-reached': scene.lit?.current.includes(index),
    'dh-selected': isSelected(scene, 'states', index) || scene.reach?.to === index,
  });
  const group = svg('g', { class: look, 'data-list': 'states', 'data-index': index });
  group.append(svg('circle', { cx, cy, r }));
  if (state.isFinal) group.append(svg('circle', { cx, cy, r: r - 4 }));
  if (state.isStart) group.append(...strokes(startArrow(state)));
  const label = stateLabel(state);
  const text = svg('text', { x: cx, y: cy }, label);
  // A long name is squeezed into its circle.
  if (label.length > 11) {
    text.setAttribute('textLength', String(2 * r - 10));
    text.setAttribute('lengthAdjust', 'spacingAndGlyphs');
  }
  group.append(text);
  return group;
}

/** The arrows between two states share a line, and each has its own label. */
function arrowViews(scene: Scene): SVGElement[] {
  const { drawing, lit } = scene;
  const bundles = new Map<string, number[]>();
  drawing.arrows.forEach(({ from, to }, index) => {
    bundles.set(`${from} ${to}`, [...(bundles.get(`${from} ${to}`) ?? []), index]);
  });
  return [...bundles.values()].map(indices => {
    const { from, to } = drawing.arrows[indices[0]];
    const shape = arrowShape(drawing, from, to);
    const look = classes({
      'dh-arrow': true,
      'dh-passed': lit?.edges.some(edge => edge[0] === from && edge[1] === to),
      'dh-chosen': indices.some(index => isSelected(scene, 'arrows', index)),
    });
    const group = svg('g', { class: look, 'data-list': 'arrows', 'data-index': indices[0] });
    group.append(svg('path', { class: 'dh-grip', d: shape.line }), ...strokes(shape));
    indices.forEach((index, row) => {
      const { x, y, anchor } = labelPlace(shape, row, indices.length);
      const attributes = {
        x,
        y,
        style: `text-anchor:${anchor}`,
        class: classes({ 'dh-selected': isSelected(scene, 'arrows', index) }),
        'data-list': 'arrows',
        'data-index': index,
      };
      group.append(svg('text', attributes, drawing.arrows[index].label));
    });
    return group;
  });
}

function reachView({ drawing, reach }: Scene): SVGElement[] {
  if (!reach) return [];
  const shape =
    typeof reach.to === 'number'
      ? arrowShape(drawing, reach.from, reach.to)
      : straight(drawing.states[reach.from], reach.to);
  return [svg('g', { class: 'dh-reach' }, ...strokes(shape))];
}
