export { fillListed, packWords, useCellLists } from '../list-cells';
export { parseEntries } from '../parse-entries';
// As an export it is not inlined, so its loop has the registers to itself.
export { parseShortNumbers } from '../parse-number';
export { parseLines } from '../parse-lines';
