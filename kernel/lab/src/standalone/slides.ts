// The one script of exported slides.

import { Deck } from '../lecture/deck';
import { activateSteps } from '../lecture/steps';
import { activateSteppers } from '../stepper';

// Pictures must have their sizes before anything is measured.
addEventListener('load', () => {
  activateSteppers(document);
  activateSteps(document);
  new Deck(document.querySelector('main') as HTMLElement).start();
});
