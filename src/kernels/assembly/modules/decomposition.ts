export { removePair } from '../remove-along';
export { addSparse, fromPanel, multiplySparse, toPanel, useSparseRows } from '../sparse-products';
export { expDigamma, mixDocument } from '../topics';
