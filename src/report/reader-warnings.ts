// The words of the readers' warnings. Each follows its place, and says which reading was taken and how to get the other.
import type { Reading } from '../base/reading.js';
import { percentText, quoted, someOf } from '../base/text.js';

const listed = (names: readonly string[]): string => someOf(names.map(quoted));

const WORDING: { [Code in Reading['code']]: (reading: Extract<Reading, { code: Code }>) => string } = {
  'bounds-crossed': ({ name, lower, upper }) =>
    `the lower bound of ${quoted(name)}, ${lower}, is above its upper bound, ${upper}, so the problem is infeasible. ` +
    'Swap or widen the bounds.',
  'rounded-matrix': ({ names, share }) =>
    `the quadratic's matrix is slightly indefinite in ${listed(names)}, as rounding leaves a singular one. ` +
    `Its diagonal was changed by at most ${percentText(share, 2)} to make it semidefinite. More digits avoid that.`,

  'labels-guessed': ({ pairs }) =>
    `not all of the table's labels match a name exactly. This takes ` +
    `${someOf(pairs.map(([label, name]) => `${quoted(label)} for ${quoted(name)}`))}. Rename them to be sure.`,
  'labels-partly-match': ({ labels, names }) =>
    `only some of the table's labels match the names, so its numbers are taken in order: ${listed(labels)} for ` +
    `${listed(names)}. Rename them, or check the order.`,
  'labels-left-out': ({ axis, labels }) =>
    `no name in the problem matches the ${axis}${labels.length === 1 ? '' : 's'} ${listed(labels)}, so those ` +
    'numbers are left out. Check that the problem lacks nothing.',
  'labels-unused': () =>
    'these labels name the variables in another order, but the numbers belong to the rows of A, which has no such ' +
    'labels. They are taken in order. Label the rows of A to match them by name.',
  'matrix-unlabelled': () =>
    'these labels are in another order than those of an earlier table, and are matched by name. The rows of A have ' +
    'no labels, and are taken to follow the earlier table. Label them to be sure.',
  'order-of-earlier-table': ({ labels }) =>
    `these labels do not name the variables, and an earlier table has them in another order. The variables are ` +
    `taken in that order: ${listed(labels)}. List them under "variables" to be sure.`,
  'names-in-title': () =>
    'this line has the names in another order, but is not a heading with one cell for each column. The columns are ' +
    'taken in order. Give them a heading to match them by name.',
  'row-numbers-matched': () =>
    'the row numbers are in another order than those of the matrix, and the rows are matched on them. ' +
    'Remove the numbers to take the rows in order.',
  'table-transposed': () =>
    "the row labels name the variables and the headings do not, so the table is read transposed: each of the file's " +
    'columns is a row of the matrix. Head the columns with the variables to read it as it stands.',
  'maybe-transposed': () =>
    'the row labels name the variables, but the table is read as it stands, with a column for each variable. ' +
    'If it is transposed, give its columns headings; if not, head them with the variables.',
  'numbers-as-heading': () =>
    'this row of numbers is taken for a heading. Start it with # if it is one; if it is data, put a heading ' +
    'above it.',
  'maybe-heading': () =>
    'this row is read as data, but it looks like a heading, such as the 0,1,2 that pandas writes. Start it with # ' +
    'if it is one; if it is data, put a heading above it.',
  'column-as-numbering': () =>
    'this column counts up, so it is taken to number the rows and is left out. Remove it if that is right.',
  'maybe-numbering': () =>
    'this column is read as data, but it looks like row numbers. Remove it, or head it with its variable.',
  'maybe-two-columns': ({ cell }) =>
    `${quoted(cell)} is read as one number with a decimal comma, but the heading suggests two columns. ` +
    'Keep one column, or add "sep=;" as the first line.',
  'marked-row-read': ({ label }) =>
    `the row ${quoted(label)} starts like a comment but has the form of the other rows, so it is read as data. ` +
    'Put its label in quotes if that is right, or remove the line.',
  'marked-row-skipped': ({ line }) =>
    `${quoted(line)} is skipped as a comment, but has the form of a row of data. ` +
    'If it is one, put its label in quotes or remove the mark.',
  'totals-row': ({ label }) =>
    `the row ${quoted(label)} is the sum of the rows above, and is read as data. Remove it if it is only a total.`,

  'lines-joined': ({ text }) =>
    `this line is indented further than the list's dashes, so YAML joins it to the line above: ${quoted(text)}. ` +
    'If it is an entry of its own, line its dash up with the others; if not, put the entry in quotes.',

  'end-missing': () => 'the file has no End, so it may have been cut short. If it is whole, add that line.',
  'constant-in-comment': ({ value }) =>
    `the constant ${value}, which GLPK writes only in this comment, is added to the objective. ` +
    'Solvers leave it out; remove the comment to do the same.',
  'factor-before-bracket': ({ factor }) =>
    `${factor} is taken to multiply the bracket after it, where HiGHS would add it as a constant. ` +
    'Multiply it into the terms, or put + after it.',
  'keyword-as-variable': ({ name }) =>
    `${quoted(name)} is read as a variable here, though it is also a keyword. Rename it to be sure.`,
  'name-like-arithmetic': ({ name }) =>
    `${quoted(name)} is read as one variable's name, since LP format has no division or parentheses. ` +
    'If it is arithmetic, multiply it out.',
  'sign-missing': ({ term }) =>
    `no sign stands before ${quoted(term)}, so it is added, as in HiGHS. Write + or - there, or the relation that is missing.`,
  'maximize-ignored': () =>
    'the file has two objectives. As in HiGHS, the one under Minimize counts and this one is ignored. Keep one of them.',
  'rows-share-line': () =>
    'a new constraint is taken to start here, after the number on the right of the last. ' +
    'Give it a line of its own, or move these terms to the left.',
  'row-renamed': ({ name, renamed }) =>
    `${quoted(name)} names two rows. Both count, and this one is ${quoted(renamed)}.`,
  'sense-in-comment': () =>
    'only this comment says to maximize, as PuLP writes it. The objective is maximized, where HiGHS and GLPK would ' +
    'minimize it. Add the line "OBJSENSE MAX" (or MIN) before ROWS.',
  'objective-constant': ({ value }) =>
    `the objective row's RHS is taken as minus its constant, so ${value} is added, as in HiGHS, CPLEX and Gurobi. ` +
    `GLPK would add ${-value}. x is the same either way.`,
  'negative-upper-bound': ({ name, upper }) =>
    `${quoted(name)} has the upper bound ${upper} and keeps the default lower bound 0, as in HiGHS and GLPK, so the ` +
    'problem is infeasible. Some readers drop the lower bound instead: add an MI bound for that.',
  'later-set': ({ section, set, first, isUsed }) =>
    isUsed
      ? `the ${section} set ${quoted(set)} only adds to ${quoted(first)}, so both are used, as in HiGHS. ` +
        'Some readers use only the first set. Give them one name, or remove one.'
      : `the ${section} set ${quoted(set)} restates values of ${quoted(first)}, so it is taken for an alternative ` +
        'and ignored. HiGHS would use its other values. Put it first to use it.',
  'value-repeated': ({ section, names }) =>
    `${section} gives a second value for ${names.map(quoted).join(' in ')}. The first counts, as in HiGHS; ` +
    'other readers differ. Keep one of them.',
  'bound-replaced': ({ name }) =>
    `this replaces an infinite bound that an earlier line gave ${quoted(name)}. HiGHS would keep the first. ` +
    'Give each side once.',
  'row-undeclared': ({ name, near }) =>
    `${quoted(name)} is not listed under ROWS, so its values are ignored, as in HiGHS. ` +
    (near ? `Did you mean ${quoted(near)}?` : 'Add it there, or correct the name.'),
  'column-undeclared': ({ name, near }) =>
    `${quoted(name)} is not listed under COLUMNS, so it is a new variable in no row, as in HiGHS. ` +
    (near ? `Did you mean ${quoted(near)}?` : 'Add it there, or correct the name.'),
  'row-repeated': ({ name }) =>
    `${quoted(name)} names two rows. As in HiGHS, the first gets all the values, and this one constrains nothing. ` +
    'Rename or remove it.',
  'words-after-bound': ({ words }) =>
    `${quoted(words)} after the bound is ignored, as in HiGHS. Start a comment with $.`,
  'triangles-added': ({ names }) =>
    `QUADOBJ holds one triangle, but has ${names.map(quoted).join(' and ')} in both. The two values are added, as in ` +
    'HiGHS. Keep one of them.',
  'long-line': () => 'all the entries on this line are read, where other readers stop after two. Split the line.',
  'after-endata': ({ section, isUsed }) =>
    isUsed
      ? `${section} comes after ENDATA. It is read, where HiGHS and GLPK would ignore it. Move ENDATA to the end.`
      : `${section} comes after ENDATA, so it and all that follows are ignored. Keep one problem in the file.`,
};

export function readerWording(reading: Reading): string {
  return (WORDING[reading.code] as (reading: Reading) => string)(reading);
}
