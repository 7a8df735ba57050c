// The little of Papa Parse that is used. Its own types would bring in those of the DOM.
declare module 'papaparse' {
  interface Config {
    delimiter: string;
    newline: string;
    /** True takes quotes as ordinary characters. */
    fastMode?: boolean;
  }
  interface Result {
    data: string[][];
    errors: { code: string; row: number }[];
  }
  const Papa: { parse(text: string, config: Config): Result };
  export default Papa;
}
