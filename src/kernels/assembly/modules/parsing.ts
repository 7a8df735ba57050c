export { useCellList } from '../list-cells';
export { parseEntries, parseLines } from '../parse-lines';
