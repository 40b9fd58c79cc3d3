// The cell, notebook and kernel that an output belongs to. An output is rendered before it is put
// in its cell, so these are looked for only when they are needed.

import type { ISessionContext } from '@jupyterlab/apputils';
import { CodeCell } from '@jupyterlab/cells';
import { NotebookActions, NotebookPanel } from '@jupyterlab/notebook';
import type { Widget } from '@lumino/widgets';

import { KernelLine } from './kernel';
import type { Line } from './protocol';

export class Surroundings {
  constructor(private readonly output: Widget) {}

  private get ancestors(): Widget[] {
    const found: Widget[] = [];
    for (let widget = this.output.parent; widget; widget = widget.parent) found.push(widget);
    return found;
  }

  get cell(): CodeCell | undefined {
    return this.ancestors.find(widget => widget instanceof CodeCell);
  }

  get panel(): NotebookPanel | undefined {
    return this.ancestors.find(widget => widget instanceof NotebookPanel);
  }

  /** A console has a session too. */
  private get session(): ISessionContext | undefined {
    const owner = this.ancestors.find(widget => 'sessionContext' in widget);
    return (owner as { sessionContext: ISessionContext } | undefined)?.sessionContext;
  }

  line(): Line {
    return new KernelLine(() => this.session);
  }

  /** Runs the output's own cell, which replaces the output. */
  runCell(): void {
    this.runAfter(0);
  }

  /** Writes `source` into a new cell below, and runs that. */
  addCell(source: string): void {
    const { cell, panel } = this;
    if (!cell || !panel) return;
    const below = panel.content.widgets.indexOf(cell) + 1;
    const metadata = { trusted: true };
    panel.model?.sharedModel.insertCell(below, { cell_type: 'code', source, metadata });
    this.runAfter(1);
  }

  private runAfter(cells: number): void {
    const { cell, panel } = this;
    if (!cell || !panel) return;
    panel.content.deselectAll();
    panel.content.activeCellIndex = panel.content.widgets.indexOf(cell) + cells;
    void NotebookActions.run(panel.content, panel.sessionContext);
  }
}
