// Shows a live output: its static HTML, as JupyterLab would, and then its controls.

import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { IRenderMimeRegistry, MimeModel } from '@jupyterlab/rendermime';
import type { IRenderMime } from '@jupyterlab/rendermime';
import { Panel } from '@lumino/widgets';

import { CellEditor } from '../editor/cell-editor';
import { closureTable } from './closure-table';
import { MIME_TYPE } from './protocol';
import type { BoxControls, Controls } from './protocol';
import { Surroundings } from './surroundings';
import { lightPicture, RunView, wordBox } from './word-box';
import { Workbench } from './workbench';

const HTML = 'text/html';
/** Ahead of HTML, whose rank is 50. */
const RANK = 10;

class LiveOutput extends Panel implements IRenderMime.IRenderer {
  private readonly surroundings = new Surroundings(this);
  private controls?: HTMLElement;
  private editor?: CellEditor;
  /** The controls need the cell, so they wait until the output is in the page. */
  private waiting?: IRenderMime.IMimeModel;

  constructor(private readonly picture: IRenderMime.IRenderer) {
    super();
    this.addClass('dh-output');
    picture.addClass('dh-static');
    picture.addClass('jp-OutputArea-output');
    this.addWidget(picture);
  }

  async renderModel(model: IRenderMime.IMimeModel): Promise<void> {
    const isOwnChange = this.editor?.takeModel(model);
    // The HTML of an untrusted notebook is sanitised, as it would be without this extension.
    const data = { [HTML]: model.data[HTML] ?? '' };
    await this.picture.renderModel(new MimeModel({ data, trusted: model.trusted }));
    if (isOwnChange) return;
    this.waiting = model;
    if (this.isAttached) this.onAfterAttach();
  }

  protected override onAfterAttach(): void {
    const model = this.waiting;
    this.waiting = undefined;
    if (!model) return;
    this.editor?.dispose();
    this.editor = undefined;
    this.controls?.remove();
    try {
      this.controls = this.makeControls(model);
      this.node.append(this.controls ?? '');
    } catch (fault) {
      // Damaged controls leave the static picture.
      console.warn('deltahat: cannot show the controls of an output', fault);
    }
  }

  private makeControls(model: IRenderMime.IMimeModel): HTMLElement | undefined {
    const controls = model.data[MIME_TYPE] as unknown as Controls;
    const showPicture = (isShown: boolean) => this.toggleClass('dh-replaced', !isShown);
    showPicture(true);
    switch (controls.kind) {
      case 'box':
        return this.box(controls);
      case 'closure':
        return closureTable(controls, this.picture.node, this.surroundings);
      case 'workbench': {
        const workbench = new Workbench(controls, this.surroundings, showPicture);
        // Nothing from an untrusted notebook goes to the kernel until its reader asks.
        if (model.trusted) workbench.update();
        return workbench.node;
      }
      case 'editor':
        this.editor = CellEditor.open(controls, model, this.surroundings, showPicture);
        return this.editor?.node;
      default:
        return undefined;
    }
  }

  private box(controls: BoxControls): HTMLElement {
    const view = new RunView(
      lit => lightPicture(this.picture.node, controls.picture, lit),
      this.surroundings.line(),
    );
    const title = controls.by_name ? `Try a word in ${controls.machine} as it is now` : undefined;
    return wordBox(view, word => view.show(controls, word), title).node;
  }

  override dispose(): void {
    this.editor?.dispose();
    super.dispose();
  }
}

const plugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-deltahat:live-outputs',
  description: 'The box under a machine, the workbench and the editor.',
  autoStart: true,
  requires: [IRenderMimeRegistry],
  activate: (_, registry: IRenderMimeRegistry) => {
    const createRenderer = () => new LiveOutput(registry.createRenderer(HTML));
    registry.addFactory({ safe: true, mimeTypes: [MIME_TYPE], createRenderer }, RANK);
  },
};

export default plugin;
