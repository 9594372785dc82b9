import type { Format } from '../../../../shared/choices';
import type { Scan } from '../scan';
import { textReport } from '../text-report';
import type { Checkout } from './checkout';
import { gitlabReport } from './gitlab';
import { htmlReport } from './html/page';
import { checkstyleReport, githubReport, phanReport } from './lines';
import { markdownReport } from './markdown';
import { sarifReport } from './sarif';

export const REPORTS: Record<Format, (scan: Scan, checkout: Checkout, usesColour: boolean) => string> = {
  text: (scan, _, usesColour) => textReport(scan, usesColour),
  json: ({ report }) => `${JSON.stringify(report, null, 2)}\n`,
  sarif: sarifReport,
  github: ({ report }, checkout) => githubReport(report, checkout),
  checkstyle: ({ report }) => checkstyleReport(report),
  phan: ({ report }) => phanReport(report),
  html: htmlReport,
  markdown: ({ report }, checkout) => markdownReport(report, checkout),
  gitlab: ({ report }, checkout) => gitlabReport(report, checkout),
};
