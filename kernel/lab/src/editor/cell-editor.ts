// An editor that is tied to its cell. The drawing's one home is the cell's text: each change is
// written there at once, with no help from the kernel, which only says what the text means.

import type { CodeCell, ICellModel } from '@jupyterlab/cells';
import type { IRenderMime } from '@jupyterlab/rendermime';

import { button, element, keepKeys } from '../dom';
import { MIME_TYPE, sentence, WAITING } from '../live/protocol';
import type { BoxControls, EditorControls, Line } from '../live/protocol';
import type { Surroundings } from '../live/surroundings';
import { RunView, wordBox } from '../live/word-box';
import type { WordBox } from '../live/word-box';
import { print, readOwn, readPrinted } from './block';
import { definedNames, find } from './cell-text';
import { blank } from './drawing';
import type { Drawing } from './drawing';
import { Editor } from './editor';
import type { History } from './editor';
import { spreadOut } from './geometry';
import { useKeyboard } from './keyboard';
import { useMouse } from './mouse';
import { comments } from './scan';
import { Toolbar } from './toolbar';

const LOST = 'The editor needs its own line, edit(…), in this cell. Run the cell again.';

/** Running a cell makes a new editor, which takes over the history that led to its block. */
const histories = new WeakMap<ICellModel, { block: string; history: History }>();

export class CellEditor {
  readonly node = element('div', { class: 'dh-editor dh-live' });
  private readonly workings = element('div');
  private readonly status = element('p', { class: 'dh-status', role: 'status' });
  private readonly editor: Editor;
  private readonly toolbar: Toolbar;
  private readonly kernel: Line;
  private readonly word: WordBox;
  private machine?: BoxControls | null;
  /** The cell's block when it was last read or written. It is empty if there was none. */
  private block?: string;
  private isWriting = false;
  private isChanged = false;

  /** There is no editor outside a notebook, since nothing could keep the drawing. */
  static open(
    controls: EditorControls,
    model: IRenderMime.IMimeModel,
    surroundings: Surroundings,
    showPicture: (isShown: boolean) => void,
  ): CellEditor | undefined {
    const { cell, panel } = surroundings;
    return cell && panel && new CellEditor(controls, model, cell, surroundings, showPicture);
  }

  private constructor(
    private controls: EditorControls,
    private model: IRenderMime.IMimeModel,
    private readonly cell: CodeCell,
    private readonly surroundings: Surroundings,
    private readonly showPicture: (isShown: boolean) => void,
  ) {
    this.kernel = surroundings.line();
    const earlier = histories.get(cell.model);
    const isContinued = earlier && this.source.includes(earlier.block);
    const history = isContinued ? earlier.history : { past: [], future: [] };
    this.editor = new Editor(blank(controls.keyword, controls.name), history, {
      changed: drawing => this.write(drawing),
      shown: () => this.toolbar.update(),
      refused: message => this.say(message, 'dh-bad'),
    });
    this.toolbar = new Toolbar(this.editor);
    useMouse(this.editor, event => this.toolbar.openMenu(event));
    useKeyboard(this.editor);

    const run = new RunView(lit => {
      if (lit === this.editor.lit) return;
      this.editor.lit = lit;
      this.editor.show();
    }, surroundings.line());
    this.word = wordBox(run, word => (this.machine ? run.show(this.machine, word) : run.clear()));
    this.assemble();
    this.read();
    cell.model.sharedModel.changed.connect(this.onCellChange);
  }

  private assemble(): void {
    const { toolbar, surroundings } = this;
    const run = button('Run the cell', 'Define the machine (Shift+Enter)', () =>
      surroundings.runCell(),
    );
    const foot = element('div', { class: 'dh-bar' }, this.status, run);
    this.workings.append(toolbar.node, this.editor.sheet.node, toolbar.hint, toolbar.settings);
    this.node.append(this.workings, foot, this.word.node);
    keepKeys(this.node);
    this.node.onkeydown = event => {
      const isCommand = event.ctrlKey || event.metaKey;
      if (event.key === 'Enter' && (event.shiftKey || isCommand)) surroundings.runCell();
      else if (event.key === 's' && isCommand) void surroundings.panel?.context.save();
      else return;
      event.preventDefault();
    };
  }

  dispose(): void {
    this.kernel.hangUp();
    this.cell.model?.sharedModel.changed.disconnect(this.onCellChange);
  }

  /** Tells whether `model` is the output as this editor has just stored it. */
  takeModel(model: IRenderMime.IMimeModel): boolean {
    this.model = model;
    return this.isWriting;
  }

  private get source(): string {
    return this.cell.model.sharedModel.getSource();
  }

  private readonly onCellChange = (_: unknown, change: { sourceChange?: unknown }): void => {
    if (change.sourceChange && !this.isWriting) this.read();
  };

  /** Shows what the cell's text says. */
  private read(): void {
    const found = find(this.source, this.controls.argument);
    const block =
      found && (found.block ? this.source.slice(found.block.start, found.block.end) : '');
    const isFirst = this.block === undefined;
    if (block !== undefined && block === this.block) return;
    this.isChanged ||= !isFirst;
    this.block = block;
    this.kernel.hangUp();
    if (block === undefined || (!block && this.controls.unfinished)) return this.close(LOST);
    if (!block) return this.openStored();

    const own = readOwn(block);
    // Nothing from an untrusted notebook goes to the kernel until its reader asks.
    const mayAsk = this.model.trusted || this.isChanged;
    if (own) this.open(own);
    else this.close(mayAsk ? '' : 'Run the cell to edit this machine.');
    if (mayAsk) void this.check(block, !own);
    else this.setMachine(this.controls.box);
  }

  /** Opens the machine that the output holds, which was defined somewhere else. */
  private openStored(): void {
    const { source, keyword, name, argument, box } = this.controls;
    const drawing = spreadOut((source && readPrinted(source)) || blank(keyword, name));
    if (!source) this.editor.tool = 'state';
    this.open({ ...drawing, name: name === argument ? name : this.unusedName(name) });
    this.setMachine(box);
    this.say('What you draw is written into the cell above.');
  }

  /** The kernel knows only the names of the cells that have run. */
  private unusedName(wish: string): string {
    const cells = this.surroundings.panel?.content.widgets ?? [];
    const taken = cells.flatMap(cell => definedNames(cell.model.sharedModel.getSource()));
    let name = wish;
    for (let number = 2; taken.includes(name); number++) name = wish.replace(/\d*$/, `${number}`);
    return name;
  }

  private open(drawing: Drawing): void {
    this.workings.hidden = false;
    this.word.node.hidden = false;
    this.showPicture(false);
    this.editor.load(drawing);
  }

  /** Drawing now would write over text that the editor has not understood. */
  private close(reason: string): void {
    this.workings.hidden = true;
    this.word.node.hidden = true;
    this.showPicture(true);
    this.say(reason);
  }

  private write(drawing: Drawing): void {
    const found = find(this.source, this.controls.argument);
    if (!found) return this.close(LOST);
    const { keyword, name } = drawing;
    const block = print(drawing);
    const { call } = found;
    const text = this.cell.model.sharedModel;
    this.keepingStill(() => {
      text.updateSource(call.start, call.end, `${found.block ? '' : `${block};\n`}edit(${name})`);
      if (found.block) text.updateSource(found.block.start, found.block.end, block);
    });
    this.block = block;
    this.isChanged = true;
    histories.set(this.cell.model, { block, history: this.editor.history });
    // The old picture must not be exported as if it were the drawing.
    const note = 'The drawing is unfinished, or its cell has not been run.';
    const controls: EditorControls = {
      kind: 'editor',
      keyword,
      name,
      argument: name,
      unfinished: true,
    };
    this.store({ 'text/plain': note, 'text/html': `<p>${note}</p>`, [MIME_TYPE]: controls });
    void this.check(block, false);
  }

  /** The cell's text grows above the sheet, which must stay under the pointer. */
  private keepingStill(change: () => void): void {
    const top = () => this.node.getBoundingClientRect().top;
    const before = top();
    // A caret that was left in the cell's text would draw the focus back there.
    const caret = getSelection();
    if (this.cell.editorWidget?.node.contains(caret?.anchorNode ?? null)) caret?.removeAllRanges();
    this.isWriting = true;
    change();
    this.isWriting = false;
    const restore = () => {
      for (let outer = this.node.parentElement; outer; outer = outer.parentElement) {
        const scrolls = /auto|scroll/.test(getComputedStyle(outer).overflowY);
        if (scrolls && !this.cell.node.contains(outer)) outer.scrollTop += top() - before;
      }
    };
    restore();
    // The text editor measures its lines again before the next frame.
    requestAnimationFrame(restore);
  }

  /** Replaces the output in the notebook, so that a saved or exported copy is up to date. */
  private store(bundle: Record<string, string | EditorControls>): void {
    this.controls = bundle[MIME_TYPE] as EditorControls;
    const { outputs } = this.cell.model;
    for (let index = 0; index < outputs.length; index++) {
      if (outputs.get(index) !== this.model) continue;
      const output = { ...outputs.get(index).toJSON(), data: bundle as Record<string, string> };
      this.isWriting = true;
      outputs.set(index, output);
      this.isWriting = false;
      return;
    }
  }

  /** Asks the kernel what `block` means. If it was typed by hand, that also gives its drawing. */
  private async check(block: string, isTyped: boolean): Promise<void> {
    this.setMachine(null);
    const name = isTyped ? this.controls.name : this.editor.drawing.name;
    const reply = await this.kernel.ask('drawing', { block, name }, () => this.say(WAITING));
    if (reply.status === 'error') this.say(sentence(reply.message), 'dh-bad');
    if (reply.status !== 'ok') return;
    const controls = reply.bundle[MIME_TYPE] as EditorControls;
    const drawing = isTyped && readPrinted(controls.source ?? '');
    if (drawing)
      this.open({ ...spreadOut(drawing), lines: [...comments(block), ...drawing.lines] });
    if (this.isChanged) this.store(reply.bundle);
    this.setMachine(controls.box);
    const reminder = this.isChanged ? [`Run the cell to define ${name} as it is drawn.`] : [];
    this.say([...reply.warnings, ...reminder].join(' '), reply.warnings.length ? 'dh-doubt' : '');
  }

  private setMachine(machine: BoxControls | null | undefined): void {
    this.machine = machine;
    this.word.refresh();
  }

  private say(message: string, look = ''): void {
    this.status.textContent = message;
    this.status.className = `dh-status ${look}`;
  }
}
