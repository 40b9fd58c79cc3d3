// In an exported page, puts a box under each finite automaton. The markup has only an empty
// element for it, so a page that runs no scripts shows no dead control.

import type { BoxControls } from '../live/protocol';
import { lightPicture, RunView, wordBox } from '../live/word-box';

for (const holder of document.querySelectorAll<HTMLElement>('[data-word-box]')) {
  const controls = JSON.parse(holder.dataset.wordBox ?? '') as BoxControls;
  const output = holder.previousElementSibling ?? holder;
  const view = new RunView(lit => lightPicture(output, controls.picture, lit));
  holder.replaceChildren(wordBox(view, word => view.show(controls, word)).node);
  addEventListener('beforeprint', () => view.clear());
}
