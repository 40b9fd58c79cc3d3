// Stored in each output that has a stepper, and in exported pages.

import { activateSteppers } from '../stepper';

activateSteppers(document);
