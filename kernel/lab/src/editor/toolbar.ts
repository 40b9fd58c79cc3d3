// The buttons above the sheet, the menu of a state or an arrow, and the fields for what is not
// drawn.

import { button, element, field } from '../dom';
import { isName } from './cell-text';
import { KINDS } from './drawing';
import type { Mark } from './drawing';
import type { Editor, Tool } from './editor';
import { KEYS } from './keyboard';
import { contained, splitAt } from './scan';

const TOOLS: [Tool, string, string][] = [
  ['move', 'Move', 'Drag a state. Double-click to add one, or to retype. Shift-drag for an arrow.'],
  ['state', 'State', 'Click to add a state.'],
  ['arrow', 'Arrow', 'Drag from one state to another, or click a state for a loop.'],
  ['delete', 'Delete', 'Click a state or a label to delete it.'],
];
const MARKS: [Mark, string][] = [
  ['isStart', 'Start'],
  ['isFinal', 'Final'],
  ['isRejecting', 'Reject'],
];

/** Something to do to what is selected. */
interface Action {
  label: string;
  run(): unknown;
  isPossible(): boolean;
  isOn?(): boolean;
}

function actionsOf(editor: Editor): Action[] {
  const { keyword } = editor.drawing;
  const hasState = () => editor.state !== undefined;
  const marks = MARKS.filter(([mark]) => KINDS[keyword].marks.includes(mark));
  const actions = marks.map(([mark, label]): Action => ({
    label,
    run: () => editor.toggle(mark),
    isPossible: hasState,
    isOn: () => editor.state !== undefined && editor.drawing.states[editor.state][mark],
  }));
  if (keyword === 'moore') {
    actions.push({ label: 'Output', run: () => editor.setOutput(), isPossible: hasState });
  }
  actions.push({
    label: 'Retype',
    run: () => editor.retype(),
    isPossible: () => !!editor.selected,
  });
  return actions;
}

export class Toolbar {
  readonly node = element('div', { class: 'dh-bar', role: 'toolbar' });
  readonly settings = element('div', { class: 'dh-bar' });
  readonly hint = element('p', { class: 'dh-hint', 'aria-live': 'polite' });
  /** Each brings one control up to date. */
  private updates: (() => void)[] = [];
  private keyword = '';

  constructor(private readonly editor: Editor) {}

  update(): void {
    if (this.keyword !== this.editor.drawing.keyword) this.build();
    for (const update of this.updates) update();
    this.hint.textContent = `${this.advice()} ${KEYS}`;
  }

  private advice(): string {
    const { drawing, reach, selected, tool } = this.editor;
    const name = (state: number) => drawing.states[state].name;
    if (typeof reach?.to === 'number') {
      const arrow = `An arrow from ${name(reach.from)} to ${name(reach.to)}`;
      return `${arrow}: Tab for another state, Enter to label it.`;
    }
    const advice = TOOLS.find(([each]) => each === tool)?.[2] ?? '';
    if (!selected) return advice;
    if (selected.list === 'states') return `${name(selected.index)} is selected. ${advice}`;
    const { from, to, label } = drawing.arrows[selected.index];
    return `${name(from)} → ${name(to)} on ${label} is selected. ${advice}`;
  }

  private build(): void {
    const { editor } = this;
    const { past, future } = editor.history;
    this.keyword = editor.drawing.keyword;
    this.updates = [];
    const tools = TOOLS.map(([tool, label]): Action => {
      const run = () => editor.useTool(tool);
      return { label, run, isPossible: () => true, isOn: () => editor.tool === tool };
    });
    const history: Action[] = [
      { label: 'Undo', run: () => editor.undo(), isPossible: () => past.length > 0 },
      { label: 'Redo', run: () => editor.redo(), isPossible: () => future.length > 0 },
    ];
    const group = (actions: Action[]) =>
      element('span', { class: 'dh-group' }, ...actions.map(action => this.control(action)));
    this.node.replaceChildren(group(tools), group(actionsOf(editor)), group(history));
    this.settings.replaceChildren(this.kindChoice(), this.nameField(), this.linesField());
  }

  private control(action: Action): HTMLButtonElement {
    const control = button(action.label, action.label, () => this.perform(action));
    this.updates.push(() => {
      control.disabled = !action.isPossible();
      if (action.isOn) control.setAttribute('aria-pressed', String(action.isOn()));
    });
    return control;
  }

  private perform(action: Action): void {
    this.editor.sheet.node.focus({ preventScroll: true });
    action.run();
  }

  private kindChoice(): HTMLElement {
    const { editor, keyword } = this;
    const choice = element('select', { 'aria-label': 'Kind' });
    for (const kind of KINDS[keyword].relatives ?? [keyword]) choice.append(new Option(kind));
    choice.value = keyword;
    choice.disabled = choice.length === 1;
    choice.onchange = () => editor.change({ ...editor.drawing, keyword: choice.value });
    return choice;
  }

  private nameField(): HTMLElement {
    const { editor } = this;
    const input = field('Machine name', { size: 8 });
    input.onchange = () => {
      const name = input.value.trim();
      if (isName(name)) editor.change({ ...editor.drawing, name });
      input.value = editor.drawing.name;
    };
    this.follow(input, () => editor.drawing.name);
    return input;
  }

  private linesField(): HTMLElement {
    const { editor } = this;
    const placeholder = `more lines, such as: ${KINDS[this.keyword].usualLine}`;
    const input = field('More lines', { placeholder, class: 'dh-wide' });
    const isComment = (line: string) => line.startsWith('//');
    input.onchange = () => {
      const typed = splitAt(input.value, ';').map(contained).filter(Boolean);
      const lines = [...editor.drawing.lines.filter(isComment), ...typed];
      editor.change({ ...editor.drawing, lines });
    };
    this.follow(input, () => editor.drawing.lines.filter(line => !isComment(line)).join('; '));
    return input;
  }

  /** Keeps `input` at `value`, without undoing what is being typed in it. */
  private follow(input: HTMLInputElement, value: () => string): void {
    let last: string | undefined;
    this.updates.push(() => {
      if (value() !== last) input.value = last = value();
    });
  }

  /** The menu of what is selected, as in JFLAP. */
  openMenu(event: MouseEvent): void {
    const { editor } = this;
    const remove: Action = { label: 'Delete', run: () => editor.remove(), isPossible: () => true };
    const menu = element('div', { class: 'dh-menu', role: 'menu' });
    for (const action of [...actionsOf(editor), remove].filter(each => each.isPossible())) {
      const item = button(action.label, action.label, () => this.perform(action));
      item.setAttribute('role', action.isOn ? 'menuitemcheckbox' : 'menuitem');
      if (action.isOn) item.setAttribute('aria-checked', String(action.isOn()));
      // Safari does not focus a button that is pressed, so the menu would close too soon.
      item.onmousedown = press => press.preventDefault();
      menu.append(item);
    }
    menu.addEventListener('focusout', ({ relatedTarget }) => {
      if (!menu.contains(relatedTarget as Node | null)) setTimeout(() => menu.remove());
    });
    menu.onkeydown = key => {
      key.stopPropagation();
      if (key.key === 'Escape') editor.sheet.node.focus();
    };
    editor.sheet.float(menu, editor.sheet.pointAt(event));
    menu.querySelector('button')?.focus();
  }
}
