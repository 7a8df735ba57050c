// The int16 product of queries and rows. The twin, in ../screen-pairs.ts, says what it means.

/** The sums of one register tile: for each of four queries, those of eight rows. */
const SUMS = memory.data(128, 16);

let hits: usize = 0;

export function screenPairs(
  queries: usize,
  lines: usize,
  queryCount: i32,
  codes: usize,
  gains: usize,
  firstRow: i32,
  endRow: i32,
  pairs: i32,
  slack: i32,
  out: usize,
): i32 {
  const groupBytes = (<usize>pairs) << 5;
  hits = out;
  for (let row = firstRow; row < endRow; row += 8) {
    const group = codes + <usize>(row >> 3) * groupBytes;
    const gain = gains + ((<usize>row) << 2);
    for (let query = 0; query < queryCount; query += 4) {
      const four = queries + <usize>(query >> 2) * (groupBytes >> 1);
      const line = lines + ((<usize>query) << 3);
      if (multiplyTile(four, group, group + groupBytes, slack, gain, line)) {
        noteHits(query, row, gain, line);
      }
    }
  }
  return <i32>((hits - out) / 12);
}

/** Four queries by eight rows. Returns whether any pair passes, and then leaves the sums in `SUMS`. */
// @inline
function multiplyTile(
  four: usize,
  at: usize,
  end: usize,
  slack: i32,
  gain: usize,
  line: usize,
): bool {
  let a0 = i32x4.splat(slack);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  let d0 = a0;
  let d1 = a0;
  do {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    let pair = v128.load32_splat(four);
    a0 = addProducts(a0, low, pair);
    a1 = addProducts(a1, high, pair);
    pair = v128.load32_splat(four, 4);
    b0 = addProducts(b0, low, pair);
    b1 = addProducts(b1, high, pair);
    pair = v128.load32_splat(four, 8);
    c0 = addProducts(c0, low, pair);
    c1 = addProducts(c1, high, pair);
    pair = v128.load32_splat(four, 12);
    d0 = addProducts(d0, low, pair);
    d1 = addProducts(d1, high, pair);
    at += 32;
    four += 16;
  } while (at < end);
  const early = v128.and(bothFail(a0, a1, gain, line), bothFail(b0, b1, gain, line + 8));
  const late = v128.and(bothFail(c0, c1, gain, line + 16), bothFail(d0, d1, gain, line + 24));
  if (i32x4.bitmask(v128.and(early, late)) == 15) return false;
  storeTwo(SUMS, a0, a1);
  storeTwo(SUMS + 32, b0, b1);
  storeTwo(SUMS + 64, c0, c1);
  storeTwo(SUMS + 96, d0, d1);
  return true;
}

function noteHits(query: i32, row: i32, gain: usize, line: usize): void {
  for (let sums = SUMS; sums < SUMS + 128; sums += 32, query++, line += 8) {
    const low = i32x4.bitmask(fails(v128.load(sums), v128.load(gain), line));
    const high = i32x4.bitmask(fails(v128.load(sums, 16), v128.load(gain, 16), line));
    for (let passed = (low | (high << 4)) ^ 255; passed != 0; passed &= passed - 1) {
      const lane = ctz(passed);
      store<i32>(hits, query);
      store<i32>(hits, row + lane, 4);
      store<i32>(hits, load<i32>(sums + (lane << 2)), 8);
      hits += 12;
    }
  }
}

// @inline
function addProducts(sums: v128, a: v128, b: v128): v128 {
  return i32x4.add(sums, i32x4.dot_i16x8_s(a, b));
}

// @inline
function fails(sums: v128, gains: v128, line: usize): v128 {
  const net = f32x4.sub(f32x4.convert_i32x4_s(sums), f32x4.mul(v128.load32_splat(line), gains));
  return f32x4.lt(f32x4.mul(net, gains), v128.load32_splat(line, 4));
}

// @inline
function bothFail(low: v128, high: v128, gain: usize, line: usize): v128 {
  return v128.and(fails(low, v128.load(gain), line), fails(high, v128.load(gain, 16), line));
}

// @inline
function storeTwo(at: usize, low: v128, high: v128): void {
  v128.store(at, low);
  v128.store(at, high, 16);
}
