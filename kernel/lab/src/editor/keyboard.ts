// Drawing with the keyboard.

import type { Part } from './drawing';
import type { Editor } from './editor';

const STEP = 10;
const LONG_STEP = 50;
const WAYS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export const KEYS =
  'Keys: N new state, Tab select, arrows move, A arrow, S start, F final, Enter retype, ' +
  'Delete, Ctrl+Z undo.';

export function useKeyboard(editor: Editor): void {
  editor.sheet.node.onkeydown = event => {
    if (event.altKey || (event.key === 'Enter' && (event.shiftKey || event.ctrlKey))) return;
    const respond = event.ctrlKey || event.metaKey ? command : editor.reach ? aim : act;
    if (!respond(editor, event)) return;
    event.preventDefault();
    event.stopPropagation();
  };
}

// Each of these tells whether it took the key.

function command(editor: Editor, { key, shiftKey }: KeyboardEvent): boolean {
  const letter = key.toLowerCase();
  if (letter === 'y' || (letter === 'z' && shiftKey)) editor.redo();
  else if (letter === 'z') editor.undo();
  else return false;
  return true;
}

/** Chooses the state at which a new arrow ends. */
function aim(editor: Editor, { key, shiftKey }: KeyboardEvent): boolean {
  const { reach } = editor;
  if (!reach || typeof reach.to !== 'number') return false;
  const count = editor.drawing.states.length;
  const way = WAYS[key];
  if (key === 'Enter') {
    void editor.connect(reach.from, reach.to);
    return true;
  }
  if (key === 'Escape') editor.reach = null;
  else if (key === 'Tab') reach.to = (reach.to + count + (shiftKey ? -1 : 1)) % count;
  else if (way) reach.to = (reach.to + count + way[0] + way[1]) % count;
  else return false;
  editor.show();
  return true;
}

function act(editor: Editor, { key, shiftKey }: KeyboardEvent): boolean {
  const { state } = editor;
  const way = WAYS[key];
  if (key === 'Tab') return selectNext(editor, shiftKey ? -1 : 1);
  if (way && state !== undefined) {
    const { x, y } = editor.drawing.states[state];
    const step = shiftKey ? LONG_STEP : STEP;
    editor.change(editor.moved(state, { x: x + way[0] * step, y: y + way[1] * step }));
    return true;
  }
  const actions: Record<string, (() => unknown) | undefined> = {
    n: () => editor.addState(),
    a: () => startArrow(editor),
    s: () => editor.toggle('isStart'),
    f: () => editor.toggle('isFinal'),
    r: () => editor.toggle('isRejecting'),
    o: () => editor.setOutput(),
    enter: () => editor.retype(),
    delete: () => editor.remove(),
    backspace: () => editor.remove(),
    escape: () => editor.select(null),
  };
  const action = actions[key.toLowerCase()];
  action?.();
  // An arrow key or a space would scroll the sheet away.
  return action !== undefined || way !== undefined || key === ' ';
}

function startArrow(editor: Editor): void {
  if (editor.state === undefined) return;
  editor.reach = { from: editor.state, to: editor.state };
  editor.show();
}

/** Goes through the states and then the arrows. Past either end, the focus leaves the sheet. */
function selectNext(editor: Editor, step: number): boolean {
  const { drawing, selected } = editor;
  const partsOf = (list: Part['list']) => drawing[list].map((_, index): Part => ({ list, index }));
  const parts = [...partsOf('states'), ...partsOf('arrows')];
  const at = parts.findIndex(part => part.list === selected?.list && part.index === selected.index);
  const next = parts[at + step] as Part | undefined;
  editor.select(next ?? null);
  return next !== undefined;
}
