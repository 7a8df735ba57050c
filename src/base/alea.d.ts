declare module 'seedrandom/lib/alea.js' {
  /** Baagøe's Alea generator: 32 random bits a call, or 53 from `double`. */
  export default function alea(seed: string): { (): number; double(): number };
}
