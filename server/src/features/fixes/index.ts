import type { Codebase } from '../../taint/codebase';
import type { Finding } from '../report';
import { annotationFixes } from './annotate';
import { escapeFixes } from './escape';
import type { Fix } from './fix';
import { suppressionFixes } from './suppress';

export function fixesFor(codebase: Codebase, finding: Finding): Fix[] {
  return [escapeFixes, annotationFixes, suppressionFixes].flatMap((offer) => offer(codebase, finding));
}
