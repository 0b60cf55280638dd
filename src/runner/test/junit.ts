import type { Outcome, TestResult } from './result.js';
import { element, readXml, renderXml, type Element } from './xml.js';

const MARKS: Partial<Record<Outcome, Element>> = {
  SKIP: element('skipped'),
  IGNORED: element('skipped'),
  FAIL: element('failure'),
  UNEXPECTEDPASS: element('failure', {}, ['The test passed, but was expected to fail.']),
  ERROR: element('error'),
  TIMEOUT: element('error', {}, ['The test ran out of time.']),
  INTERRUPT: element('error', {}, ['The test was interrupted.']),
};

/** GoogleTest gives test cases these, and JUnit's schema forbids them. */
const GTEST_ATTRIBUTES = ['result', 'timestamp', 'file', 'line'];

function elementsIn({ children }: Element): Element[] {
  return children.filter((child) => typeof child !== 'string');
}

function textElement(name: string, text: string | undefined): Element[] {
  return text?.trim() ? [element(name, {}, [text.trimEnd()])] : [];
}

function outputElements({ stdout, stderr, errors }: TestResult): Element[] {
  return [...textElement('system-out', stdout), ...textElement('system-err', [stderr, ...errors].join('\n'))];
}

function testCase(attributes: Element['attributes'], outcome: Outcome, output: readonly Element[]): Element {
  const mark = MARKS[outcome];
  return element('testcase', attributes, mark ? [mark, ...output] : output);
}

function testSuite(name: string, cases: readonly Element[], time: number, output: readonly Element[] = []): Element {
  const count = (mark: string): number => cases.filter((item) => elementsIn(item)[0]?.name === mark).length;
  const counts = { tests: cases.length, errors: count('error'), failures: count('failure'), skipped: count('skipped') };
  return element('testsuite', { name, ...counts, time }, [...cases, ...output]);
}

function suiteOfSubtests(name: string, result: TestResult): Element {
  const cases = result.subtests.map((subtest) => {
    const attributes = { name: `${subtest.number} ${subtest.name}`.trim(), classname: name };
    return testCase(attributes, subtest.outcome, textElement('system-out', subtest.reason));
  });
  // A crash or a hang after the last subtest must not look like success.
  if (MARKS[result.outcome]?.name === 'error') {
    cases.push(testCase({ name: result.invocation.label, classname: name }, result.outcome, []));
  }
  return testSuite(name, cases, result.duration, outputElements(result));
}

function withoutGtestAttributes(node: Element | string): Element | string {
  if (typeof node === 'string' || node.name !== 'testcase') return node;
  const kept = Object.entries(node.attributes).filter(([name]) => !GTEST_ATTRIBUTES.includes(name));
  return { ...node, attributes: Object.fromEntries(kept) };
}

function suitesOfGtest(prefix: string, report: Element): Element[] {
  return elementsIn(report)
    .filter(({ name }) => name === 'testsuite')
    .map(({ attributes, children }) =>
      element(
        'testsuite',
        { ...attributes, name: `${prefix}.${attributes['name']}` },
        children.map(withoutGtestAttributes),
      ),
    );
}

/** A test with results of its own is a suite. The others are cases in a suite for their project. */
export class JunitReport {
  private readonly suites: Element[] = [];
  private readonly casesByProject = new Map<string, Element[]>();

  add(result: TestResult): void {
    const { label, projectName } = result.invocation;
    const suiteName = `${projectName}.${label}`;
    const gtestReport = result.gtestReport && readXml(result.gtestReport);
    if (gtestReport) this.suites.push(...suitesOfGtest(suiteName, gtestReport));
    else if (result.subtests.length > 0) this.suites.push(suiteOfSubtests(suiteName, result));
    else {
      const cases = this.casesByProject.get(projectName) ?? [];
      const attributes = { name: label, classname: projectName, time: result.duration };
      cases.push(testCase(attributes, result.outcome, outputElements(result)));
      this.casesByProject.set(projectName, cases);
    }
  }

  render(): string {
    const sum = (nodes: readonly Element[], name: string): number =>
      nodes.reduce((total, { attributes }) => total + (Number(attributes[name]) || 0), 0);
    const projects = [...this.casesByProject].map(([name, cases]) => testSuite(name, cases, sum(cases, 'time')));
    const suites = [...this.suites, ...projects];
    const totals = Object.fromEntries(['tests', 'errors', 'failures'].map((name) => [name, sum(suites, name)]));
    return `<?xml version="1.0" encoding="utf-8"?>\n${renderXml(element('testsuites', totals, suites))}\n`;
  }
}
