// Stored in each output of steps(…), and in exported pages.

import { activateSteps } from '../lecture/steps';

activateSteps(document);
