// Sweeps over the rows of a tree's node. The twins, in ../tree-rows.ts, say what they mean.
//
// A pair has its weight at byte 0 and its target at 8. A cell has its rows at 0, its weight at 8 and its
// sums from 16 on, so one of more than 24 bytes has a sum for each class.

let rows: usize = 0;
let pairs: usize = 0;
let bins: usize = 0;
let spareRows: usize = 0;
let sparePairs: usize = 0;
let total: usize = 0;
let cells: usize = 0;
let marks: usize = 0;
let cellBytes: usize = 0;
let amountScale: f64 = 0;

export function useTile(
  tileRows: usize,
  tilePairs: usize,
  tileBins: usize,
  roomForRows: usize,
  roomForPairs: usize,
  nodeTotal: usize,
  allCells: usize,
  allMarks: usize,
  width: usize,
  scale: f64,
): void {
  rows = tileRows;
  pairs = tilePairs;
  bins = tileBins;
  spareRows = roomForRows;
  sparePairs = roomForPairs;
  total = nodeTotal;
  cells = allCells;
  marks = allMarks;
  cellBytes = width << 3;
  amountScale = scale;
}

export function sumRows(from: usize, to: usize, center: f64, target: f64): i32 {
  const hasClasses = cellBytes > 24;
  const scale = amountScale;
  let weight = load<f64>(total, 8);
  let sum = load<f64>(total, 16);
  let others = 0;
  for (let at = pairs + (from << 4), end = pairs + (to << 4); at < end; at += 16) {
    const own = load<f64>(at, 8);
    weight += load<f64>(at);
    others += <i32>(own != target);
    if (hasClasses) addTo(total + placeOf(own), load<f64>(at));
    else sum += load<f64>(at) * (own * scale - center * scale);
  }
  addTo(total, <f64>(to - from));
  store<f64>(total, weight, 8);
  if (!hasClasses) store<f64>(total, sum, 16);
  return others;
}

/** The byte of a class's sum in a cell. Adding 2⁵² leaves a whole number in the low bits. */
// @inline
function placeOf(target: f64): usize {
  return (<usize>reinterpret<u64>(target + 4503599627370496.0) + 2) << 3;
}

// @inline
function addTo(at: usize, amount: f64): void {
  store<f64>(at, load<f64>(at) + amount);
}

export function takeBins(
  from: usize,
  to: usize,
  codes: usize,
  width: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
): void {
  for (
    let at = rows + (from << 2), end = rows + (to << 2), out = bins;
    at < end;
    at += 4, out += 4
  ) {
    const row = codes + load<usize>(at) * width;
    const low = (<u32>load<u8>(row + a)) | ((<u32>load<u8>(row + b)) << 8);
    store<u32>(out, low | ((<u32>load<u8>(row + c)) << 16) | ((<u32>load<u8>(row + d)) << 24));
  }
}

/** While one sum waits for the last row's to be stored, those of the other columns go on. */
export function addRows(from: usize, to: usize, center: f64, slot: usize, slots: usize): void {
  const bytes = cellBytes;
  const scale = amountScale;
  const ownCells = cells + (slot << 8) * bytes;
  const ownMarks = marks + (slot << 8);
  let next = bins;
  let coming = load<usize>(next);
  for (let at = pairs + (from << 4), end = pairs + (to << 4); at < end; at += 16) {
    const counts = f64x2.replace_lane(f64x2.splat(1), 1, load<f64>(at));
    let amount = load<f64>(at);
    let place: usize = 16;
    if (bytes > 24) place = placeOf(load<f64>(at, 8));
    else amount *= load<f64>(at, 8) * scale - center * scale;
    const four = coming;
    coming = load<usize>((next += 4));
    addTerm(ownCells, ownMarks, bytes, four & 255, counts, place, amount);
    if (slots < 2) continue;
    addTerm(ownCells, ownMarks, bytes, 256 + ((four >> 8) & 255), counts, place, amount);
    if (slots < 3) continue;
    addTerm(ownCells, ownMarks, bytes, 512 + ((four >> 16) & 255), counts, place, amount);
    if (slots < 4) continue;
    addTerm(ownCells, ownMarks, bytes, 768 + (four >> 24), counts, place, amount);
  }
}

// @inline
function addTerm(
  ownCells: usize,
  ownMarks: usize,
  bytes: usize,
  bin: usize,
  counts: v128,
  place: usize,
  amount: f64,
): void {
  const cell = ownCells + bin * bytes;
  v128.store(cell, f64x2.add(v128.load(cell), counts));
  addTo(cell + place, amount);
  store<u8>(ownMarks + bin, 255);
}

/** A bit for each of 16 rows, which is set if it goes right. So no place to store at waits for a load. */
// @inline
function findSides(at: usize, left: u32, shift: u32): u32 {
  const lowest = i32x4.splat(255);
  const early = i16x8.narrow_i32x4_u(
    v128.and(v128.load(at), lowest),
    v128.and(v128.load(at, 16), lowest),
  );
  const late = i16x8.narrow_i32x4_u(
    v128.and(v128.load(at, 32), lowest),
    v128.and(v128.load(at, 48), lowest),
  );
  const shifted = i8x16.add(i8x16.narrow_i16x8_u(early, late), i8x16.splat(<i8>shift));
  return i8x16.bitmask(i8x16.gt_u(shifted, i8x16.splat(<i8>(left + shift))));
}

/**
 * Each row is written to both sides, and kept by one, which needs no branch. A `shift` of 1 wraps the
 * bin of gaps round to 0, so that they go left.
 */
export function divideRows(from: usize, to: usize, left: u32, shift: u32): usize {
  const ownRows = rows + (from << 2);
  const ownPairs = pairs + (from << 4);
  const sides = bins;
  const rightRows = spareRows;
  const rightPairs = sparePairs;
  const count = to - from;
  let rights: usize = 0;
  let bits: u32 = 0;
  for (let i: usize = 0; i < count; i++) {
    if ((i & 15) == 0) bits = findSides(sides + (i << 2), left, shift);
    const row = load<u32>(ownRows + (i << 2));
    const pair = v128.load(ownPairs + (i << 4));
    store<u32>(ownRows + ((i - rights) << 2), row);
    v128.store(ownPairs + ((i - rights) << 4), pair);
    store<u32>(rightRows + (rights << 2), row);
    v128.store(rightPairs + (rights << 4), pair);
    rights += bits & 1;
    bits >>= 1;
  }
  for (let i: usize = 0, at = count - rights; i < rights; i++, at++) {
    store<u32>(ownRows + (at << 2), load<u32>(rightRows + (i << 2)));
    v128.store(ownPairs + (at << 4), v128.load(rightPairs + (i << 4)));
  }
  return to - rights;
}
