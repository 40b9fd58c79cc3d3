import { LanguageSupport, StreamLanguage } from '@codemirror/language';
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { IEditorLanguageRegistry } from '@jupyterlab/codemirror';

import { parser } from './tokens';

const MIME_TYPE = 'text/x-deltahat';

const plugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-deltahat:highlighting',
  description: 'Colours deltahat cells and .dh files.',
  autoStart: true,
  requires: [IEditorLanguageRegistry],
  activate: (app, languages: IEditorLanguageRegistry) => {
    const support = new LanguageSupport(StreamLanguage.define(parser));
    languages.addLanguage({ name: 'deltahat', mime: MIME_TYPE, extensions: ['dh'], support });
    app.docRegistry.addFileType({ name: 'deltahat', extensions: ['.dh'], mimeTypes: [MIME_TYPE] });
  },
};

export default plugin;
