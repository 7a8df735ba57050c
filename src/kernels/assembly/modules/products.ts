export { addGram, addRows, centerRows, multiplyRows } from '../products';
