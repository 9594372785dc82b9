import type { Model } from '../../plugin';
import { engine } from './engine';
import { modifiers } from './modifiers';
import { runtime } from './runtime';

/** It is in use under any framework. */
export const smarty: readonly Model[] = [engine, runtime, modifiers];
