// What can be done to a drawing. The mouse, the keyboard and the toolbar all work through this.

import type { Lit } from '../live/protocol';
import { UNIT } from './block';
import { KINDS, withArrow, withMarkToggled, withNewState, without, withState } from './drawing';
import type { Drawing, Mark, Part, Point } from './drawing';
import { arrowShape, distance, labelPlace } from './geometry';
import { contained } from './scan';
import { Sheet } from './sheet';
import type { Scene } from './sheet';

export type Tool = 'move' | 'state' | 'arrow' | 'delete';

export interface History {
  past: Drawing[];
  future: Drawing[];
}

export interface Listener {
  /** The drawing has changed, and should be kept. */
  changed(drawing: Drawing): void;
  /** Something on show has changed, if only the selection. */
  shown(): void;
  refused(message: string): void;
}

const STATES_IN_A_ROW = 5;

export class Editor implements Scene {
  readonly sheet = new Sheet();
  tool: Tool = 'move';
  selected: Part | null = null;
  reach: Scene['reach'] = null;
  lit: Lit | null = null;

  constructor(
    public drawing: Drawing,
    readonly history: History,
    private readonly listener: Listener,
  ) {}

  /** The index of the selected state. */
  get state(): number | undefined {
    return this.selected?.list === 'states' ? this.selected.index : undefined;
  }

  /** `drawing` stands in for the real one while a state is dragged. */
  show(drawing = this.drawing): void {
    this.sheet.show({ drawing, selected: this.selected, reach: this.reach, lit: this.lit });
    this.listener.shown();
  }

  /** Takes a drawing that was made elsewhere, such as in the cell's text. */
  load(drawing: Drawing): void {
    this.drawing = drawing;
    this.selected = null;
    this.reach = null;
    this.sheet.frame(drawing);
    this.show();
  }

  select(part: Part | null): void {
    this.selected = part;
    this.show();
  }

  useTool(tool: Tool): void {
    this.tool = tool;
    this.reach = null;
    this.show();
  }

  change(drawing: Drawing, selected = this.selected): void {
    if (JSON.stringify(drawing) === JSON.stringify(this.drawing)) return this.select(selected);
    this.history.past.push(this.drawing);
    this.history.future.length = 0;
    this.become(drawing, selected);
  }

  undo(): void {
    this.travel(this.history.past, this.history.future);
  }

  redo(): void {
    this.travel(this.history.future, this.history.past);
  }

  private travel(from: Drawing[], to: Drawing[]): void {
    const drawing = from.pop();
    if (!drawing) return;
    to.push(this.drawing);
    this.become(drawing, null);
  }

  private become(drawing: Drawing, selected: Part | null): void {
    this.drawing = drawing;
    this.reach = null;
    this.lit = null;
    this.select(selected);
    this.listener.changed(drawing);
  }

  addState(at = this.freePlace()): void {
    const index = this.drawing.states.length;
    this.change(withNewState(this.drawing, this.sheet.snap(at)), { list: 'states', index });
  }

  private freePlace(): Point {
    for (let slot = 0; ; slot++) {
      const at = this.sheet.snap({
        x: (slot % STATES_IN_A_ROW) * 1.5 * UNIT,
        y: Math.floor(slot / STATES_IN_A_ROW) * 1.5 * UNIT,
      });
      if (this.drawing.states.every(state => distance(state, at) >= UNIT)) return at;
    }
  }

  moved(index: number, to: Point): Drawing {
    return withState(this.drawing, index, this.sheet.snap(to));
  }

  toggle(mark: Mark): void {
    if (this.state === undefined || !KINDS[this.drawing.keyword].marks.includes(mark)) return;
    this.change(withMarkToggled(this.drawing, this.state, mark));
  }

  remove(part = this.selected): void {
    if (part) this.change(without(this.drawing, part), null);
  }

  /** Asks for the label of a new arrow. */
  async connect(from: number, to: number): Promise<void> {
    this.reach = { from, to };
    this.show();
    await this.label(this.drawing.arrows.length, from, to, '');
  }

  /** Asks for a new name or label for what is selected. */
  async retype(): Promise<void> {
    if (!this.selected) return;
    const { list, index } = this.selected;
    if (list === 'states') return this.rename(index);
    const { from, to, label } = this.drawing.arrows[index];
    await this.label(index, from, to, label);
  }

  async setOutput(): Promise<void> {
    const index = this.state;
    if (index === undefined || this.drawing.keyword !== 'moore') return;
    const state = this.drawing.states[index];
    const typed = await this.ask(state, 'Output', state.output, '1');
    if (typed !== null) this.change(withState(this.drawing, index, { output: contained(typed) }));
  }

  private async label(index: number, from: number, to: number, old: string): Promise<void> {
    const { example, emptyLabel } = KINDS[this.drawing.keyword];
    const at = labelPlace(arrowShape(this.drawing, from, to), 0, 1);
    const typed = await this.ask(at, 'Label', old, example);
    const label = typed === null ? undefined : contained(typed) || emptyLabel;
    this.reach = null;
    if (!label) return this.show();
    // After a new arrow, the keyboard goes on from the state that it leads to.
    const selected: Part = old ? { list: 'arrows', index } : { list: 'states', index: to };
    this.change(withArrow(this.drawing, index, { from, to, label }), selected);
  }

  private async rename(index: number): Promise<void> {
    const state = this.drawing.states[index];
    const name = (await this.ask(state, 'State name', state.name))?.trim();
    if (!name || name === state.name) return;
    if (this.drawing.states.some(other => other.name === name)) {
      return this.listener.refused(`There is a state called ${name} already.`);
    }
    this.change(withState(this.drawing, index, { name }));
  }

  /** An answer about a drawing that has since been replaced is dropped. */
  private async ask(at: Point, label: string, old: string, example = ''): Promise<string | null> {
    const before = this.drawing;
    const typed = await this.sheet.prompt(at, label, old, example);
    return this.drawing === before ? typed : null;
  }
}
