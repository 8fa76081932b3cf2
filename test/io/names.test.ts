import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { toRows } from '../../src/base/linalg/sparse.js';
import { wording } from '../../src/report/warnings.js';
import { loadModel } from '../support/on-node.js';

const folder = fs.mkdtempSync(join(tmpdir(), 'apdmd-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

let count = 0;
function csv(text) {
  const path = join(folder, `${++count}.csv`);
  fs.writeFileSync(path, text);
  return path;
}

const variables = ['wheat', 'corn', 'rye'];
const codesOf = ({ warnings }) => warnings.map(({ reading }) => reading.code).join();

async function equalities(A, b = 0, names = variables) {
  const model = await loadModel({ variables: names, equalities: { A: csv(A), b: typeof b === 'string' ? csv(b) : b } });
  const { A: matrix, lower } = model.agents[0].constraints;
  return { A: toRows(matrix).join(' '), b: lower.join(), said: codesOf(model) };
}

describe('a matrix', () => {
  test.each([
    ['RYE , Wheat,c o r n\n7,5,6\n4,2,9', ''],
    ['rye (kg) wheat (kg) corn [t/h]\n7 5 6\n4 2 9', ''],
    ['Diet\nrye,wheat,corn\nkg,kg,kg\n7,5,6\n4,2,9', ''],
    ['# columns: rye wheat corn\n7,5,6\n4,2,9', ''],
    ['% share,rye,wheat,corn\nfat,7,5,6\nsalt,4,2,9', ''],
    ['#,rye,wheat,corn\n1,7,5,6\n2,4,2,9', 'labels-left-out'],
    ['"rye" "wheat" "corn"\n"fat" 7 5 6\n"salt" 4 2 9', ''],
    ['"rye" "wheat" "corn" "item"\n"2" 7 5 6 "fat"\n"1" 4 2 9 "salt"', ''],
    [',item,unit,rye,wheat,corn\n3,fat,g,7,5,6\n0,salt,g,4,2,9', ''],
    [',fat,salt\nrye,7,4\nwheat,5,2\ncorn,6,9', 'table-transposed'],
    ['rye,7,4\nwheat,5,2\ncorn,6,9', 'table-transposed'],
    ['rye_kg,Cost of wheat,corn..kg.\n7,5,6\n4,2,9', 'labels-guessed'],
    ['ryes,wheatKg,Corns\n7,5,6\n4,2,9', 'labels-guessed'],
    ['rye,,wheat,corn\n7,,5,6\n4,,2,9', ''],
    ['at,rye,wheat,corn\n09:00,7,5,6\n10:00,4,2,9', ''],
    ['Roggen,wheat,corn\n7,5,6\n4,2,9', 'labels-guessed'],
    ['wheat,maize,Roggen\n5,6,7\n2,9,4', 'labels-partly-match'],
    ['rye,oats,wheat,corn\n7,0,5,6\n4,0,2,9', 'labels-left-out'],
    ['V1,V2,V3\n5,6,7\n2,9,4', ''],
    ['# corn is dearer than wheat or rye\n5,6,7\n2,9,4', 'names-in-title'],
    ['plant,2024,2025,2026\na,5,6,7\nb,2,9,4', 'numbers-as-heading'],
    [',10,20,50\na,5,6,7\nb,2,9,4', 'numbers-as-heading'],
    ['0,1,2\n5.0,6.0,7.0\n2.0,9.0,4.0', 'numbers-as-heading'],
    ['# 0,1,2\n5,6,7\n2,9,4', ''],
    ['% fat,5,6,7\nsalt,2,9,4', 'marked-row-read'],
    ['fat 5 6 7\n% salt 2 9 4', 'marked-row-read'],
    ['fat,5,6,7\n# of bags,2,9,4', 'marked-row-read'],
    ['fat,5,6,7\n"% salt",2,9,4', ''],
    ['fat,5,6,7\n# iron,1,1,1\nsalt,2,9,4', 'marked-row-skipped'],
    ['5,6,7\n% 1,1,1\n2,9,4', 'marked-row-skipped'],
  ])('%j', async (text, said) => expect(await equalities(text)).toMatchObject({ A: '5,6,7 2,9,4', said }));

  test.each([
    ['0,1,2\n5,6,7', [1], '5,6,7', 'numbers-as-heading'],
    ['0,1,2\n5,6,7', [1, 2], '0,1,2 5,6,7', ''],
    ['0,1,2\n5,6,7', '0\n1', '0,1,2 5,6,7', 'maybe-heading'],
    ['0,1,2\n5.0,6.0,7.0', '0\n1.0', '5,6,7', 'numbers-as-heading,numbers-as-heading'],
    ['fat,5,6,7\n# eggs,2,9,4', [1, 2], '5,6,7 2,9,4', ''],
    ['fat,5,6,7\n% eggs,2,9,4', [1], '5,6,7', ''],
    ['a,5,6,7\nb,1,1,1\nTotal,6,7,8', 0, '5,6,7 1,1,1 6,7,8', 'totals-row'],
    ['corn,5,6,7\nrye,1,1,1\nwheat,6,7,8', 0, '5,6,7 1,1,1 6,7,8', 'maybe-transposed'],
    [',wheat,corn\n0,5,6\n1,9,9', 0, '5,6,0 9,9,1', 'maybe-numbering,labels-guessed'],
  ])('%j beside %j', async (text, b, A, said) => expect(await equalities(text, b)).toMatchObject({ A, said }));

  test.each([
    ['x2,x1,x3\n6,5,7', 3, ''],
    ['x0,x1,x2\n5,6,7', 3, 'labels-partly-match'],
    ['x(2),x_1,X 3\n6,5,7', ['x[1]', 'x[2]', 'x[3]'], ''],
    ['a,A,Öl\n6,5,7', ['A', 'a', 'ol'], ''],
    ['corn kg,sweet corn kg,oil\n6,5,7', ['sweet_corn', 'corn', 'oil'], 'labels-guessed'],
    ['year,30,10,20\nfat,7,5,6', ['10', '20', '30'], ''],
  ])('%j for the variables %j', async (text, names, said) => {
    expect(await equalities(text, 0, names)).toMatchObject({ A: '5,6,7', said });
  });

  test.each([
    ['corn,Weizen,Roggen\n1,2,3', /1:1: the label "corn" is not in the position.*Rename them to "wheat", "rye"/],
    ['corn,wheat\n1,2', /No label matches "rye"/],
    ['1,5\n3,4\n5,6', /If it is transposed/],
  ])('%j is refused', (text, message) => expect(equalities(text)).rejects.toThrow(message));
});

test.each([
  ['rye,7\nwheat,5\ncorn,6', ''],
  ['7 rye\n5 wheat\n6 corn', ''],
  [',rye,wheat,corn\n0,7,5,6', ''],
  [',target,crop\n2,7,rye\n0,5,wheat\n1,6,corn', ''],
  ['crop,price,start\nrye,0,7\nwheat,0,5\ncorn,0,6', ''],
  ['rye,7\nwheat,5\ncorn,6\nTotal,18', 'labels-left-out'],
  ['0\n5\n6\n7', 'numbers-as-heading'],
  ['hour,load\n14,5\n15,6\n16,7', 'column-as-numbering'],
  ['Cost, EUR\n5,0\n6,0\n7,0', ''],
])('the vector %j', async (text, said) => {
  const model = await loadModel({ variables, start: csv(text) });
  expect([model.agents[0].start.join(), codesOf(model)]).toEqual(['5,6,7', said]);
});

test.each([
  ['salt,2\nFat (g),1', ''],
  ['salt,fat\n2,1', ''],
  [',item,need\n0,salt,2\n1,fat,1', ''],
  ['salt,2\nlipids,1', 'labels-guessed'],
  ['1\n2', ''],
])('the right-hand side %j follows the labels of the matrix', async (b, said) => {
  expect(await equalities(',item,wheat,corn,rye\n0,fat,5,6,7\n1,salt,2,9,4', b)).toMatchObject({ b: '1,2', said });
});

test('tables agree with each other where the variables have no names, also across a consensus', async () => {
  const agent = (c, upper) => ({
    variables: 2,
    objective: [{ type: 'linear', c: csv(c) }],
    set: { type: 'box', upper: csv(upper) },
  });
  const agents = [agent('coal,gas\n1,2', 'gas,4\ncoal,3'), agent('gas,coal\n6,5', 'coal,7\ngas,8')];
  const model = await loadModel({ coupling: 'consensus', graph: 'path', agents });
  expect(model.agents.flatMap(({ terms, sets }) => [...terms[0].c, ...sets[0].bounds.upper]).join()).toBe(
    '1,2,3,4,5,6,7,8',
  );
  expect(codesOf(model)).toBe('order-of-earlier-table,order-of-earlier-table');
});

test('years label the rows too', async () => {
  const read = await equalities('year,wheat,corn,rye\n2024,5,6,7\n2020,2,9,4', 'year,need\n2020,2\n2024,1');
  expect(read).toMatchObject({ A: '5,6,7 2,9,4', b: '1,2' });
});

test('labels in any order give the same problem as numbers in the right one', async () => {
  const P = [
    [4, 1, 0.5],
    [1, 5, 2],
    [0.5, 2, 6],
  ];
  const problem = (matrix, square, vector, lower, upper) => ({
    minimize: 'wheat + corn + rye',
    objective: [
      { type: 'quadratic', P: square() },
      { type: 'linear', c: vector() },
      { type: 'l1', b: vector() },
    ],
    inequalities: { A: matrix, lower, upper },
    set: { type: 'box', lower: vector(), upper: vector() },
    start: vector(),
  });
  const plain = problem(
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
    () => P,
    () => [7, 8, 9],
    [-1, -2],
    [1, 2],
  );
  const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  const check = async (across, down, sides) => {
    const line = (label, row) => [...label, ...across.map((j) => row[j])].join();
    const square = () =>
      csv(
        {
          both: [line([''], variables), ...down.map((i) => line([variables[i]], P[i]))],
          top: [line([], variables), ...across.map((i) => line([], P[i]))],
          left: across.map((i) => line([variables[i]], P[i])),
        }[sides].join('\n'),
      );
    const vector = () => csv(down.map((i) => `${variables[i]},${7 + i}`).join('\n'));
    const A = csv([line([''], variables), line(['fat'], [1, 2, 3]), line(['salt'], [4, 5, 6])].join('\n'));
    const limits = csv('item,max,min\nsalt,2,-2\nfat,1,-1');
    expect(JSON.stringify(await loadModel(problem(A, square, vector, limits, limits)))).toBe(
      JSON.stringify(await loadModel(plain)),
    );
  };
  await fc.assert(fc.asyncProperty(order, order, fc.constantFrom('both', 'top', 'left'), check), {
    seed: 1,
    numRuns: 30,
  });
});

test('each set in a list matches its own variables', async () => {
  const set = [
    { type: 'free', size: 1 },
    { type: 'box', size: 2, upper: csv('rye,7\ncorn,6') },
  ];
  expect((await loadModel({ variables, set })).agents[0].sets[1].bounds.upper.join()).toBe('6,7');
});

test("agents' resources are matched by their labels", async () => {
  const agents = [
    { variables: ['a'], A: csv('heat,1\npower,2'), d: [10, 20] },
    { variables: ['b'], A: csv('power,4\nheat,3'), d: [40, 30] },
  ];
  const { share } = (await loadModel({ coupling: 'resource', graph: 'path', agents })).agents[1];
  expect([toRows(share.A).join(), share.d.join()]).toEqual(['3,4', '30,40']);
});

test('bounds of rows without labels agree with each other, with a warning at its place', async () => {
  const upper = csv('salt,4\nfat,3');
  const model = await loadModel({ variables: 1, inequalities: { A: [[1], [2]], lower: csv('fat,1\nsalt,2'), upper } });
  expect(model.agents[0].constraints.upper.join()).toBe('3,4');
  expect(model.warnings.map(wording)).toEqual([
    expect.stringContaining(`${upper}:1:1: these labels are in another order`),
  ]);
});
