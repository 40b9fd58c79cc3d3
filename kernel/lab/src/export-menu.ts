// The exports, in the File menu. Each saves the notebook, and has the kernel call `export`.

import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { Dialog, ICommandPalette, Notification, showDialog } from '@jupyterlab/apputils';
import { IMainMenu } from '@jupyterlab/mainmenu';
import { INotebookTracker } from '@jupyterlab/notebook';
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { Kernel } from '@jupyterlab/services';
import { Menu } from '@lumino/widgets';

import { element } from './dom';

interface Export {
  label: string;
  /** What takes the place of `.ipynb`. */
  ending: string;
  options?: string;
}

const GROUPS: Export[][] = [
  [
    { label: 'Notes as HTML', ending: '.html' },
    { label: 'Notes as PDF', ending: '.pdf' },
    { label: 'Notes as LaTeX', ending: '.tex' },
    { label: 'Notes as Markdown', ending: '.md' },
  ],
  [
    { label: 'Worksheet as a Notebook', ending: '-worksheet.ipynb', options: 'worksheet=true' },
    { label: 'Worksheet as PDF', ending: '-worksheet.pdf', options: 'worksheet=true' },
  ],
  [{ label: 'Slides as HTML', ending: '-slides.html', options: 'slides=true' }],
];
/** Beside JupyterLab's own "Save and Export Notebook As". */
const RANK = 10;

const quoted = (text: string) => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** Runs `code` outside any cell. Gives what it shows, and fails with its error. */
async function execute(kernel: Kernel.IKernelConnection, code: string): Promise<string> {
  const future = kernel.requestExecute({ code, store_history: false, stop_on_error: false });
  let shown = '';
  future.onIOPub = ({ header, content }) => {
    if (header.msg_type !== 'execute_result') return;
    shown = (content as { data: Record<string, string> }).data['text/plain'];
  };
  const { content } = await future.done;
  if (content.status === 'ok') return shown;
  throw new Error(content.status === 'error' ? content.evalue : 'an earlier cell failed');
}

async function mayWrite(app: JupyterFrontEnd, path: string): Promise<boolean> {
  try {
    await app.serviceManager.contents.get(path, { content: false });
  } catch {
    return true;
  }
  const { button } = await showDialog({
    title: 'Replace the file?',
    body: `${path} exists already.`,
    buttons: [Dialog.cancelButton(), Dialog.warnButton({ label: 'Replace' })],
  });
  return button.accept;
}

async function download(app: JupyterFrontEnd, path: string): Promise<void> {
  const href = await app.serviceManager.contents.getDownloadUrl(path);
  element('a', { href, download: '' }).click();
}

async function exportAs(app: JupyterFrontEnd, panel: NotebookPanel, how: Export): Promise<void> {
  const kernel = panel.sessionContext.session?.kernel;
  const path = panel.context.path.replace(/\.ipynb$/, '') + how.ending;
  if (!kernel || !(await mayWrite(app, path))) return;
  // The kernel's folder is the notebook's.
  const [notebook, file] = [panel.context.path, path].map(each => each.replace(/^.*\//, ''));
  const parameters = [quoted(notebook), quoted(file), ...(how.options ? [how.options] : [])];
  const id = Notification.emit(`Writing ${file}…`, 'in-progress', { autoClose: false });
  try {
    await panel.context.save();
    const shown = await execute(kernel, `export(${parameters.join(', ')})`);
    const [done, ...warnings] = shown.split(/\n+/);
    const actions = [{ label: 'Download', callback: () => void download(app, path) }];
    Notification.update({ id, message: done, type: 'success', autoClose: 15_000, actions });
    // A notification would cut these short.
    if (warnings.length) await tell(`${file} has warnings`, warnings);
  } catch (fault) {
    Notification.dismiss(id);
    await tell(`${file} was not written`, [fault instanceof Error ? fault.message : String(fault)]);
  }
}

async function tell(title: string, lines: string[]): Promise<void> {
  await showDialog({ title, body: lines.join(' '), buttons: [Dialog.okButton()] });
}

const plugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-deltahat:export-menu',
  description: 'Notes, worksheets and slides in the File menu.',
  autoStart: true,
  requires: [INotebookTracker],
  optional: [IMainMenu, ICommandPalette],
  activate: (
    app,
    notebooks: INotebookTracker,
    mainMenu: IMainMenu | null,
    palette: ICommandPalette | null,
  ) => {
    const menu = new Menu({ commands: app.commands });
    menu.title.label = 'Export with deltahat';
    const isEnabled = () => {
      const panel = notebooks.currentWidget;
      const isInFront = panel === app.shell.currentWidget;
      return isInFront && panel?.sessionContext.session?.kernel?.name === 'deltahat';
    };
    for (const group of GROUPS) {
      menu.addItem({ type: 'separator' });
      for (const how of group) {
        const command = `deltahat:export${how.ending}`;
        const execute = () =>
          notebooks.currentWidget && exportAs(app, notebooks.currentWidget, how);
        app.commands.addCommand(command, { label: how.label, isEnabled, execute });
        menu.addItem({ command });
        palette?.addItem({ command, category: menu.title.label });
      }
    }
    mainMenu?.fileMenu.addGroup([{ type: 'submenu', submenu: menu }], RANK);
  },
};

export default plugin;
