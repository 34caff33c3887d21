import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { execaSync } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderJunit } from '../../src/reports/junit.ts';
import { describeWith, findProgram } from '../support/requirements.js';
import { AWKWARD, mixedRun, runFullOf, runOf, scenarioOf } from './runs.js';

const xmllint = findProgram('xmllint');
const schema = join(process.env.RNBG_CI_CACHE ?? join(homedir(), '.cache', 'rnbg-ci'), 'junit-10.xsd');

const validate = (xml) =>
  execaSync(xmllint, ['--noout', '--schema', schema, '-'], { input: xml, reject: false }).stderr;
const query = (xml, path) => execaSync(xmllint, ['--xpath', `string(${path})`, '-'], { input: xml }).stdout;

describeWith(
  { xmllint, 'the schema from .ci/setup.d/reports.sh': existsSync(schema) },
  'the JUnit report',
  () => {
    test('validates, where a misspelt element does not', () => {
      const xml = renderJunit(mixedRun());
      expect(validate(xml)).toBe('- validates');
      expect(validate(renderJunit(runOf([])))).toBe('- validates');
      expect(validate(xml.replaceAll('flakyFailure', 'flaky'))).toMatch(/fails to validate/);
    });

    test('has a suite for each device, and counts each kind of outcome', () => {
      const xml = renderJunit(mixedRun());
      const counts = (element) =>
        query(
          xml,
          `concat(${['tests', 'failures', 'errors', 'skipped'].map((name) => `${element}/@${name}`).join(', "/", ')})`,
        );
      expect(counts('/testsuites')).toBe('5/1/1/');
      expect(counts('//testsuite[@name="virtual-ios"]')).toBe('4/1/0/1');
      expect(counts('//testsuite[@name="emulator-5554"]')).toBe('1/0/1/0');
    });

    test('explains a failure, a skip and a flaky pass', () => {
      const xml = renderJunit(mixedRun());
      expect(query(xml, '//failure')).toMatch(
        /upload\.yaml:9\nExpected: 8 MB\nObserved: 3 MB[^]*upload-stalled/,
      );
      expect(query(xml, '//skipped/@message')).toBe('iOS has no Doze');
      expect(query(xml, '//testcase[not(failure)]/flakyFailure/@message')).toBe('No complete upload');
    });

    test('is not green for a run that was interrupted after its passes', () => {
      const error = { code: 'interrupted', message: 'Interrupted' };
      const xml = renderJunit(runOf([scenarioOf()], { status: 'error', error }));
      expect(validate(xml)).toBe('- validates');
      expect(query(xml, 'concat(/testsuites/@errors, " ", //error/@message)')).toBe('1 Interrupted');
    });

    test('keeps markup as text and spells out control characters', () => {
      const xml = renderJunit(runFullOf(AWKWARD));
      expect(query(xml, '//testcase/@name')).toBe(
        `${AWKWARD.slice(0, AWKWARD.indexOf('\r'))}\\u000d\\u0000\\u001b[31m\\ud800\\u202e é 🎬`,
      );
      const anyText = fc.array(fc.oneof(fc.nat(0xff), fc.nat(0xffff), fc.constant(0xffff)), {
        minLength: 40,
      });
      for (const codes of fc.sample(anyText, { seed: 7, numRuns: 20 }))
        expect(validate(renderJunit(runFullOf(AWKWARD + String.fromCharCode(...codes))))).toBe('- validates');
    });
  },
);
