// Drawing with a mouse, a pen or a finger.

import type { Part, Point } from './drawing';
import type { Editor } from './editor';
import { distance } from './geometry';

/** A press that moves fewer pixels is a click. */
const LEAST_DRAG = 4;
const DOUBLE_CLICK_MILLISECONDS = 500;

interface Drag {
  state: number;
  start: Point;
  drawsArrow: boolean;
  hasMoved: boolean;
}

export function useMouse(editor: Editor, openMenu: (event: MouseEvent) => void): void {
  const { sheet } = editor;
  const { picture } = sheet;
  let drag: Drag | null = null;
  let lastClick: PointerEvent | null = null;

  function press(part: Part | null, event: PointerEvent): void {
    const start = sheet.pointAt(event);
    if (editor.tool === 'delete') return editor.remove(part);
    if (!part && editor.tool === 'state') return editor.addState(start);
    editor.select(part);
    if (part?.list !== 'states') return;
    const drawsArrow = editor.tool === 'arrow' || event.shiftKey;
    drag = { state: part.index, start, drawsArrow, hasMoved: false };
    picture.setPointerCapture(event.pointerId);
  }

  function dragged({ state, start }: Drag, to: Point) {
    const { x, y } = editor.drawing.states[state];
    return editor.moved(state, { x: x + to.x - start.x, y: y + to.y - start.y });
  }

  function stateAt(event: MouseEvent): number | undefined {
    const part = sheet.partAt(event);
    return part?.list === 'states' ? part.index : undefined;
  }

  /** The browser reports none, since the first click replaces the element that it hits. */
  function isDoubleClick(release: PointerEvent): boolean {
    const first = lastClick;
    lastClick = release;
    if (!first || release.timeStamp - first.timeStamp > DOUBLE_CLICK_MILLISECONDS) return false;
    return distance(first, release) < LEAST_DRAG;
  }

  function doubleClick(event: PointerEvent): void {
    lastClick = null;
    if (sheet.partAt(event)) void editor.retype();
    else editor.addState(sheet.pointAt(event));
  }

  picture.onpointerdown = event => {
    if (event.button !== 0) return;
    const isTyping = sheet.node.querySelector('input') !== null;
    sheet.node.focus({ preventScroll: true });
    // That press only ends the label.
    if (!isTyping) press(sheet.partAt(event), event);
  };

  picture.onpointermove = event => {
    if (!drag) return;
    const at = sheet.pointAt(event);
    drag.hasMoved ||= distance(at, drag.start) >= LEAST_DRAG;
    if (drag.drawsArrow) {
      editor.reach = { from: drag.state, to: stateAt(event) ?? at };
      editor.show();
    } else if (drag.hasMoved) {
      editor.show(dragged(drag, at));
    }
  };

  picture.onpointerup = event => {
    const ended = drag;
    drag = null;
    const isClick = event.button === 0 && !ended?.hasMoved && !ended?.drawsArrow;
    const mayBeDouble = isClick && (editor.tool === 'move' || editor.tool === 'arrow');
    if (mayBeDouble && isDoubleClick(event)) return doubleClick(event);
    if (!ended) return;
    const target = stateAt(event);
    editor.reach = null;
    if (ended.drawsArrow && target !== undefined) void editor.connect(ended.state, target);
    else if (!ended.drawsArrow && ended.hasMoved)
      editor.change(dragged(ended, sheet.pointAt(event)));
    else editor.show();
  };

  picture.onpointercancel = () => {
    drag = null;
    editor.reach = null;
    editor.show();
  };

  picture.oncontextmenu = event => {
    const part = sheet.partAt(event);
    if (!part) return;
    event.preventDefault();
    event.stopPropagation();
    editor.select(part);
    openMenu(event);
  };

  // The notebook would take a press with Shift as a wish to select cells.
  picture.onmousedown = event => {
    event.preventDefault();
    event.stopPropagation();
  };
}
