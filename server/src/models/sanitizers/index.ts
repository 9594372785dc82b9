/* Libraries that sanitize HTML. Their classes have names of their own, so the models apply to every project. */
import type { Model } from '../../plugin';
import { htmlPurifier } from './html-purifier';
import { mehrIt } from './mehr-it';
import { symfony } from './symfony';
import { typo3Parsers } from './typo3-parsers';
import { typo3Sanitizer } from './typo3-sanitizer';
import { voilab } from './voilab';

export const sanitizers: readonly Model[] = [htmlPurifier, symfony, mehrIt, voilab, typo3Sanitizer, typo3Parsers];
