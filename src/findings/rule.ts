import type { Evidence } from './evidence/index.js';
import type { Finding } from './finding.js';

/** `subject` is the task, route or file. Of several diagnoses with one subject, the first is reported. */
export type Diagnosis = Omit<Finding, 'code'> & { subject: string };

export type Rule = (evidence: Evidence) => Diagnosis[];
