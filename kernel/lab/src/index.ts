import type { JupyterFrontEndPlugin } from '@jupyterlab/application';

import exportMenu from './export-menu';
import expressions from './expressions';
import highlighting from './highlighting/plugin';
import liveOutputs from './live/plugin';

const plugins: JupyterFrontEndPlugin<void>[] = [highlighting, liveOutputs, exportMenu, expressions];

export default plugins;
