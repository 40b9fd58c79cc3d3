import type { JupyterFrontEndPlugin } from '@jupyterlab/application';

import exportMenu from './export-menu';
import highlighting from './highlighting/plugin';
import liveOutputs from './live/plugin';

const plugins: JupyterFrontEndPlugin<void>[] = [highlighting, liveOutputs, exportMenu];

export default plugins;
