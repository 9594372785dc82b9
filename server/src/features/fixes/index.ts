import type { Codebase } from '../../taint/codebase';
import type { ReportSettings } from '../findings';
import type { Finding } from '../report';
import { annotationFixes } from './annotate';
import { EscapePlanner } from './escape';
import type { Fix } from './fix';
import { suppressionFixes } from './suppress';
import { Trial } from './verify';

/** `all` are the codebase's findings. It is changed to try a fix, and is as before afterwards. */
export function fixesFor(
  codebase: Codebase,
  finding: Finding,
  all: readonly Finding[],
  settings: ReportSettings,
): Fix[] {
  const others = [annotationFixes, suppressionFixes].flatMap((offer) => offer(codebase, finding));
  const planned = new EscapePlanner(codebase).plan(finding);
  if (planned.length === 0) return others;
  const trial = new Trial(codebase, settings, all);
  try {
    const verified = planned.find((fix) => trial.sift([{ finding, fix }], false).length > 0);
    return verified ? [verified, ...others] : others;
  } finally {
    trial.apply([]);
  }
}
