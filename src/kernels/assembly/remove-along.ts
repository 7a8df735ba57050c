// Takes from four vectors their parts along two others. The twin, in ../remove-along.ts, says what it means.

/** Each vector takes `bytes`, and follows the one before it. */
export function removePair(four: usize, pair: usize, bytes: usize): void {
  let ap = f64x2.splat(0);
  let aq = ap;
  let bp = ap;
  let bq = ap;
  let cp = ap;
  let cq = ap;
  let dp = ap;
  let dq = ap;
  for (let j: usize = 0; j < bytes; j += 16) {
    const p = v128.load(pair + j);
    const q = v128.load(pair + bytes + j);
    let own = v128.load(four + j);
    ap = addProduct(ap, own, p);
    aq = addProduct(aq, own, q);
    own = v128.load(four + bytes + j);
    bp = addProduct(bp, own, p);
    bq = addProduct(bq, own, q);
    own = v128.load(four + 2 * bytes + j);
    cp = addProduct(cp, own, p);
    cq = addProduct(cq, own, q);
    own = v128.load(four + 3 * bytes + j);
    dp = addProduct(dp, own, p);
    dq = addProduct(dq, own, q);
  }
  ap = addLanes(ap);
  aq = addLanes(aq);
  bp = addLanes(bp);
  bq = addLanes(bq);
  cp = addLanes(cp);
  cq = addLanes(cq);
  dp = addLanes(dp);
  dq = addLanes(dq);
  for (let j: usize = 0; j < bytes; j += 16) {
    const p = v128.load(pair + j);
    const q = v128.load(pair + bytes + j);
    subtract(four + j, addProduct(f64x2.mul(ap, p), aq, q));
    subtract(four + bytes + j, addProduct(f64x2.mul(bp, p), bq, q));
    subtract(four + 2 * bytes + j, addProduct(f64x2.mul(cp, p), cq, q));
    subtract(four + 3 * bytes + j, addProduct(f64x2.mul(dp, p), dq, q));
  }
}

// @inline
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** The sum, in both lanes. */
// @inline
function addLanes(lanes: v128): v128 {
  return f64x2.add(lanes, f64x2.shuffle(lanes, lanes, 1, 0));
}

// @inline
function subtract(at: usize, part: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), part));
}
