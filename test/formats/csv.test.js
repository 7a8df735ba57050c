import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import { parseCsv } from 'fitkit';
import { expectError, forAll } from '../support/assertions.js';
import { range } from '../support/data.js';
import { runModule } from '../support/processes.js';

const read = (text, options) => parseCsv(text, options).toRecords();
const first = (cells, options, separator = '\t') =>
  parseCsv(['a', ...cells].map((cell, i) => `${cell}${separator}z${i}`).join('\n'), options).column(
    'a',
  );

const CLEAN =
  'name,seats,price,joined,active\nZoë,12,1234.5,2024-03-15,true\n"Cy, Jr",,-0.25,2023-11-02,false\n';
const RECORDS = [
  { name: 'Zoë', seats: 12, price: 1234.5, joined: new Date('2024-03-15'), active: true },
  { name: 'Cy, Jr', seats: null, price: -0.25, joined: new Date('2023-11-02'), active: false },
];
const separatedBy = (mark) => CLEAN.replace(/,(?! )/g, mark);

const AS_SAVED = {
  'no last line end': CLEAN.trim(),
  'CR LF': CLEAN.replaceAll('\n', '\r\n'),
  'CR alone': CLEAN.replaceAll('\n', '\r'),
  'mixed line ends': CLEAN.replace('\n', '\r\n').replace('true\n', 'true\r'),
  'a byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
  'UTF-16, big end first and unmarked': Buffer.from(CLEAN, 'utf16le').swap16(),
  'a Windows code page': Buffer.from(CLEAN, 'latin1'),
  'separate accents': CLEAN.normalize('NFD'),
  semicolons: separatedBy(';'),
  tabs: separatedBy('\t'),
  bars: separatedBy('|'),
  'double colons': separatedBy('::'),
  'runs of spaces': separatedBy('   ').replace('"      ', '"  NA  ').replaceAll('\n', ' \n '),
  'a space after each separator': separatedBy(', ').replace('\n"', '\n  "'),
  'quotes around all': CLEAN.replace(/(?<=^|,|\n)([^",\n]+)(?=,|\n)/g, '"$1"').replace(
    '" Jr"',
    ' Jr',
  ),
  'a separator at each end': CLEAN.replaceAll('\n', ',\n'),
  'empty rows': `\n${CLEAN.replace('true\n', 'true\n  \n,,,,\n')},,,,\n\n\x1a`,
  'a title': `Customers, 2024\n\n${CLEAN}`,
  "a spreadsheet's title": `Customers,,,,\nExported,2024-12-01,,,\n,,,,\n${CLEAN}`,
  'group names above the header': `Who,,Money,,\n${CLEAN}`,
  "Excel's line for the separator": `sep=;\n${separatedBy(';')}`,
  'comments and a fence': `\`\`\`csv\n# made by hand\n${CLEAN}# the end\n\`\`\`\n`,
  'decimal commas': separatedBy(';').replace('1234.5', '1.234,5').replace('0.25', '0,25'),
  'spaces in thousands': separatedBy(';').replace('1234.5', '1\u00a0234,5').replace('0.25', '0,25'),
  "an accountant's amounts": CLEAN.replace('1234.5', '"$1,234.50"').replace('-0.25', '($0.25)'),
  'other digits and signs': CLEAN.replace('12,', '１２,').replace('-0.25', '\u22122.5E-1'),
  'a minus behind': CLEAN.replace('-0.25', '0.25-'),
  'another gap': CLEAN.replace(',,', ',N/A,'),
  'other booleans': CLEAN.replace('true', 'Yes').replace('false', 'NO'),
  'the day first': CLEAN.replace('2024-03-15', '15/03/2024').replace('2023-11-02', '2/11/2023'),
  'the month first': CLEAN.replace('2024-03-15', '3/15/24').replace('2023-11-02', '11/2/23'),
  'dates with points': CLEAN.replace('2024-03-15', '15.03.2024').replace(
    '2023-11-02',
    '02.11.2023',
  ),
  'names of months': CLEAN.replace('2024-03-15', '15-Mar-24').replace(
    '2023-11-02',
    '"November 2, 2023"',
  ),
};

describe('parseCsv', () => {
  it('reads each type, and gaps as null', () => {
    expect(read(CLEAN)).to.deep.equal(RECORDS);
    expect(parseCsv(CLEAN).types).to.deep.equal(['text', 'number', 'number', 'date', 'boolean']);
  });

  for (const [way, content] of Object.entries(AS_SAVED)) {
    it(`gives the same table with ${way}`, () => {
      expect(read(content)).to.deep.equal(RECORDS);
    });
  }

  it('tells a header from a row', () => {
    const namesOf = (text, options) => parseCsv(text, options).names.join();
    expect(read(CLEAN.replace(/.*\n/, '')).map(Object.values)).to.deep.equal(
      RECORDS.map(Object.values),
    );
    expect(namesOf('1,2\n3,4')).to.equal('x0,x1');
    expect(namesOf('Notes\n\n1,2\n3,4')).to.equal('x0,x1');
    expect(namesOf('ham\tHello\nspam\tWin\nham\tHi\nham\tYo')).to.equal('x0,x1');
    expect(namesOf('kind,text\nham,Hello')).to.equal('kind,text');
    expect(namesOf('x,y\n1,yes\n2,no')).to.equal('x,y');
    expect(namesOf(',a,a\n0,1,2')).to.equal('x0,a,a_2');
    expect(namesOf('#,a\n1,2')).to.equal('#,a');
    expect(namesOf('# of seats,a\n1,2')).to.equal('# of seats,a');
    expect(namesOf('land,2019,2020\nDE,15,16')).to.equal('land,2019,2020');
    expect(namesOf('0,1,2\n0.5,1.5,2.5')).to.equal('0,1,2');
    expect(namesOf('1,2\n3,4', { header: true })).to.equal('1,2');
    expect(read('a,b', { header: ['p', 'q'] })).to.deep.equal([{ p: 'a', q: 'b' }]);
    expect(parseCsv('a,b\n')).to.deep.include({ rows: 0, names: ['a', 'b'] });
  });

  it('finds the separator when cells hold others', () => {
    expect(read('film,kinds\nUp,a|b\nIt,c|d')[0]).to.deep.equal({ film: 'Up', kinds: 'a|b' });
    expect(read('1,5;2,5\n3,5;4')[1]).to.deep.equal({ x0: 3.5, x1: 4 });
    expect(read('id,text\n1,I have 2 of 3\n2,I want 4 of 5')[1].text).to.equal('I want 4 of 5');
    expect(read('full name\nAnn Lee\nBo Kim')[0]).to.deep.equal({ 'full name': 'Ann Lee' });
    expect(read('price\n1,5\n2\n')).to.deep.equal([{ price: 1.5 }, { price: 2 }]);
    expect(read('the city  size\nNew York  8\nRome      3')[0]).to.deep.equal({
      'the city': 'New York',
      size: 8,
    });
  });

  it('loses and gains no row in what pandas, R and databases write', () => {
    const shapes = {
      'x\n1.0\n""\n3.0\n': [3, 'x'],
      ',0\na,5\nb,7': [2, 'x0,0'],
      ',0,1\n0,1.5,2.5\n1,3.5,4.5': [2, 'x0,0,1'],
      '0,1,2,3,4\n9,3,7,1,8': [1, '0,1,2,3,4'],
      '0,1,2,3,4\n5,6,7,8,9': [2, 'x0,x1,x2,x3,x4'],
      '"a" "b"\n"1" 5 6\n"2" 7 8': [2, 'x0,a,b'],
      'Ann\t\\N\t\\N\nBob\tRome\t5\nCy\tOslo\t6': [3, 'x0,x1,x2'],
      'ham\tHello there\nspam\tWin now\nham\tSee you': [3, 'x0,x1'],
      'Ann\tRoom 12\nBob\tRoom 14\nAnn\tRoom 9': [3, 'x0,x1'],
      'address\n12 Main St\n5 High St': [2, 'address'],
      'Na\n1\n2': [2, 'Na'],
    };
    for (const [text, shape] of Object.entries(shapes)) {
      const { rows, names } = parseCsv(text);
      expect([rows, names.join()], text).to.deep.equal(shape);
    }
    expectError(() => read('name,\nAnn,x\nBob,y'), 'bad-file', 'line 1', '{ skip: 0 }');
    expectError(() => read('name\nLee, Ann\nRay, Bob'), 'bad-file', 'line 1', '{ skip: 1 }');
    expectError(() => read('Ann,,\nBob,Rome,5'), 'bad-file', 'line 1', '{ header: false }');
    expect(parseCsv('name,\nAnn,x\nBob,y', { header: true }).rows).to.equal(2);
  });

  it('takes quotes as text where they cannot be anything else', () => {
    expect(read('a,b\n5" pipe,"x ""y""\nz"')).to.deep.equal([{ a: '5" pipe', b: 'x "y"\nz' }]);
    expect(first(['"Hi" she said', '"Open', 'close"'])).to.deep.equal([
      '"Hi" she said',
      '"Open',
      'close"',
    ]);
  });

  it('keeps what a number would spoil as text', () => {
    expect(first(['08123', '10001'])).to.deep.equal(['08123', '10001']);
    expect(first(['1234567890123456789', '1'])).to.deep.equal(['1234567890123456789', '1']);
    expect(first(['DE', 'NA', ''])).to.deep.equal(['DE', 'NA', null]);
    expect(first(['Brick', 'None', 'NA'])).to.deep.equal(['Brick', 'None', null]);
    expect(first(['F', 'F'], { header: true })).to.deep.equal(['F', 'F']);
    expect(first(['1', '2', '3', 'A/5', 'PC 17', 'W 3']))
      .to.have.length(6)
      .and.include('1');
  });

  it('does so for a code that comes late', () => {
    for (const code of ['01234', '9007199254740993']) {
      expect(
        parseCsv(`a\n${'12345\n'.repeat(20_000)}${code}\n`)
          .column('a')
          .at(-1),
      ).to.equal(code);
    }
  });

  it("reads an accountant's zero, and the year first if told to", () => {
    expect(first(['$ 5', '$ -'])).to.deep.equal([5, 0]);
    expect(first(['24/01/31'], { dateOrder: 'year-first' })).to.deep.equal([
      new Date('2024-01-31'),
    ]);
  });

  it('reads percentages, infinities, times and zones', () => {
    expect(first(['12.3%', '-5 %', 'inf', '-', "1'234.5", '1,23,456.5'])).to.deep.equal([
      0.123,
      -0.05,
      Infinity,
      null,
      1234.5,
      123456.5,
    ]);
    const times = [
      '2024-01-31T13:05:09.25Z',
      '2024-01-31 15:05:09.250+02:00',
      '1/31/2024 1:05:09.25 PM',
    ];
    expect(first(times).map(Number)).to.deep.equal(
      times.map(() => Date.UTC(2024, 0, 31, 13, 5, 9, 250)),
    );
  });

  it('names what is ambiguous, and the option that settles it', () => {
    const doubts = [
      [['1,234', '5'], 'decimal', ',', [1.234, 5]],
      [['1,234', '5'], 'decimal', '.', [1234, 5]],
      [['12.500', '987'], 'decimal', ',', [12500, 987]],
      [['01/02/2024'], 'dateOrder', 'day-first', [new Date('2024-02-01')]],
      [['01/02/2024'], 'dateOrder', 'month-first', [new Date('2024-01-02')]],
    ];
    for (const [cells, name, value, expected] of doubts) {
      expectError(
        () => first(cells),
        'bad-file',
        'line 2',
        `"${cells[0]}"`,
        `{ ${name}: '${value}' }`,
      );
      expect(first(cells, { [name]: value })).to.deep.equal(expected);
    }
    expectError(() => first(['1.234'], {}, ';'), 'bad-file', 'decimal');
    expect(first(['"1,234"'], {}, ',')).to.deep.equal([1234]);
    expect(read('a;b\n1.234;0,5')).to.deep.equal([{ a: 1234, b: 0.5 }]);
    expectError(() => read('1,abc\n3,4'), 'bad-file', 'line 1', '"abc"', '{ header: true }');

    const totals = 'item,cost\ntea,2\ncake,3\n\nTotal,5\n\n';
    expectError(() => read(totals), 'bad-file', 'line 5', '{ footer: 1 }');
    expect([1, 0].map((footer) => parseCsv(totals, { footer }).rows)).to.deep.equal([2, 3]);
    const russian = Buffer.from('a,b\n1,\xcc\xee\xf1\xea\xe2\xe0', 'latin1');
    expectError(() => read(russian), 'bad-file', 'line 2', 'encoding');
    expect(read(russian, { encoding: 'windows-1251' })[0].b).to.equal('Москва');
    expect(read(Buffer.from('a,b\n1,\x80 \x93x\x94', 'latin1'))[0].b).to.equal('€ “x”');
  });

  it("tells pandas' numbered header from a row that starts with 0 and 1", () => {
    const shapes = {
      '0,1,label\n0.5,1.0,a\n2.5,3.5,a\n4.5,5.5,b': [3, '0,1,label'],
      '0,1,target\n0.5,1.0,1\n2.5,3.5,0': [2, '0,1,target'],
      '0,1,a\n0.5,1.5,a\n2,3.5,b\n4.5,5,b': [4, 'x0,x1,x2'],
      '0,1,Ann\n1,0,Bob\n2,1,Cy\n3,1,Di': [4, 'x0,x1,x2'],
      '0,1\n0.5,1.5\n1,2.5\n1.5,3.5': [4, 'x0,x1'],
      '0 1\n0.5 1.5\n2.5 3.5\n4.5 5.5': [4, 'x0,x1'],
      '0,Ann\n1,Bob\n2,Bob': [3, 'x0,x1'],
    };
    for (const [text, shape] of Object.entries(shapes)) {
      const { rows, names } = parseCsv(text);
      expect([rows, names.join()], text).to.deep.equal(shape);
    }
    for (const text of [
      '0,1\n0.5,1.5\n2.5,3.0\n4.5,5.5',
      '0,1,label\n5,3,a\n2,8,a\n4,4,b',
      '0,label\n0.5,a\n2.5,a\n4.5,b',
    ]) {
      expectError(() => read(text), 'bad-file', 'line 1', '{ header: true }');
      expect([true, false].map((header) => parseCsv(text, { header }).rows)).to.deep.equal([3, 4]);
    }
  });

  it('refuses a row of units until it is told what to do', () => {
    const rows = [
      { name: 'Ann', mass: 61.5, ratio: 2 },
      { name: 'Bob', mass: 80, ratio: 3 },
    ];
    for (const units of [',kg,%', 'text,kg,m/s', ',-,-', '-,kg,-', '[-],[kg],', ',,%']) {
      const text = `name,mass,ratio\n${units}\nAnn,61.5,2\nBob,80,3`;
      for (const columns of [undefined, ['name']])
        expectError(() => read(text, { columns }), 'bad-file', 'line 2', '{ units: true }');
      expect(read(text, { units: true })).to.deep.equal(rows);
    }
    expect(parseCsv('a,b\n-,-\n1,2', { units: false }).column('a')).to.deep.equal([null, 1]);
    for (const text of ['n,a\nAnn,-\nBob,1', 'a,b\n-,-\n1,-\n2,3', 'a,b\nNA,NA\n1,2'])
      expect(parseCsv(text).column('a')[0], text).to.equal(null);
    expectError(() => read('a,b\nkg,m\n1,2\n3,x', { units: true }), 'bad-file', 'line 4');
  });

  it('leaves out only the footer, however wide the rows or many the empty ones', () => {
    const rowsOf = (count, note) => range(count).map((row) => `${row},${note}\n`);
    const cases = [
      [rowsOf(40, 'n'.repeat(70_000)), 1, ''],
      [rowsOf(40, 'n'.repeat(70_000)), 20, ''],
      [rowsOf(1100, 'n'.repeat(1000)), 100, ''],
      [rowsOf(100, 'n'), 1, ',\n'.repeat(40_000)],
      [rowsOf(100, 'n'), 2, ',\n'.repeat(700_000)],
    ];
    for (const [lines, footer, end] of cases) {
      const table = parseCsv(`row,note\n${lines.join('')}${end}`, { footer });
      expect(table.column('row')).to.deep.equal(range(lines.length - footer));
    }
    const totals = `item,cost\ntea,2\nTotal,2\n${',\n'.repeat(40_000)}`;
    expectError(() => read(totals), 'bad-file', 'line 3', 'totals');
  });

  it('follows a stated order in dates with points', () => {
    const expected = {
      'day-first': '2003-02-01',
      'month-first': '2003-01-02',
      'year-first': '2001-02-03',
    };
    for (const [dateOrder, day] of Object.entries(expected))
      expect(first(['01.02.03'], { dateOrder })).to.deep.equal([new Date(day)]);
    expect(read('a,b\n1/13/2024,01.02.2024')[0].b).to.deep.equal(new Date('2024-02-01'));
    expectError(() => first(['01/01/1830'], { dateOrder: 'year-first' }), 'bad-file', 'line 2');
  });

  it('wants a name for each column, if names are given', () => {
    for (const header of [[], ['a'], ['a', 'b', 'c']])
      expectError(
        () => read('1,2\n3,4', { header }),
        'bad-file',
        '2 cells',
        `${header.length} name`,
      );
  });

  it('reports a fault with its line', () => {
    const faults = [
      ['a,b\n1,2\n3,oops\n5,6', 'line 3', '"b"', '"oops"', 'missing', 'types'],
      ['a,b\n"x\r\ny",1\r\n\r\nz,2\nw,#DIV/0!', 'line 6'],
      ['a,b\n1,2\n#DIV/0!,3', 'line 3'],
      ['a,b\n1,2\n0x10,3', 'line 3'],
      ['a,b\n1,2\n1e999,3', 'line 3'],
      ['a,b\nkg,m\n1,2\n3,4', 'line 2', '"kg"'],
      ['a,b\n1,2\na,b\n3,4', 'line 3'],
      ['a,b\n$1,2\n€3,4', 'line 3'],
      ['a;b\n1.5;2\n2.5;2\n3,5;4', 'line 4', '"3,5"'],
      ['a,b\n2024-01-31,1\n2024-02-30,2', 'line 3', 'date'],
      ['a,b\n31/01/2024,1\n30/01/2024,1\n01/29/2024,2', 'line 4'],
      ['a,b,c\n1,2,3\n4,5\n6,7,8', 'line 3', '2 cells', 'line 1 has 3'],
      ['a,b\n1,2\n3,4,5\n6,7', 'line 3', '3 cells'],
      ['a,b\n1,2\n3,"open\n4,5', 'line 3', 'never closed'],
      ['a,b\n1,2\n3,"x"y\n4,5', 'line 3', 'closing quote'],
      ['', 'nothing to read'],
      [' \n,,\n', 'nothing to read'],
      [gzipSync(CLEAN), 'gzip'],
      ['PK\x03\x04', 'parseCsv: this is a zip archive or a spreadsheet'],
      ['SQLite format 3\0\x10\0', 'SQLite'],
      ['%PDF-1.7\n1 0 obj\n', 'PDF'],
      [Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), 'a picture'],
      [Buffer.from('ffd8ffe000104a464946', 'hex'), 'a picture'],
      ['\x7fELF\x02\x01\x01\0\n', 'control characters'],
    ];
    for (const [text, ...parts] of faults) expectError(() => read(text), 'bad-file', ...parts);
  });

  it('follows its options', () => {
    expect(read('a,b\n 1 ,\r\nNA,"x"', { types: 'text' })).to.deep.equal([
      { a: ' 1 ', b: '' },
      { a: 'NA', b: 'x' },
    ]);
    expect(read('a,b\n1,1\n2,0', { types: { a: 'text', b: 'boolean' } })[1]).to.deep.equal({
      a: '2',
      b: false,
    });
    expect(read('a,b\n-999,NA\n1,', { missing: ['-999'] })).to.deep.equal([
      { a: null, b: 'NA' },
      { a: 1, b: null },
    ]);
    expect(read('a,b,c\n1,2,3\n4,oops,6', { columns: ['c', 'a'] })[1]).to.deep.equal({
      c: 6,
      a: 4,
    });
    expect(read('1,2\n3,4\na~b\n5~6', { skip: 2, separator: '~' })).to.deep.equal([{ a: 5, b: 6 }]);
    expectError(
      () => read('age,b\n1,2', { columns: ['agee'] }),
      'invalid-input',
      '"agee"',
      'Did you mean "age"',
    );
    expectError(() => read('a,b\n1,2', { types: { c: 'text' } }), 'invalid-option', '"c"');
    expectError(() => read('a', { delimiter: ';' }), 'invalid-option', "'separator'");
    expectError(() => read(5), 'invalid-input', 'string');
  });

  it('lets late rows settle what the first leave open', () => {
    const lines = `${'1,234;01/02/2024;;yes;some padding\n'.repeat(40_000)}0,5;13/02/2024;late;maybe;x\n`;
    const records = read(`a;b;c;d;e\n${lines}`);
    expect(records[0]).to.deep.include({ a: 1.234, b: new Date('2024-02-01'), c: null, d: 'yes' });
    expect(records[40_000]).to.deep.include({ a: 0.5, c: 'late', d: 'maybe' });
  });

  it('counts rows and lines across pieces and threads', () => {
    for (const [cell, lines, rows] of [
      ['0.5', 1, 300_000],
      ['"x,\r\n""y"', 2, 120_000],
    ]) {
      const text = `a,b\r\n${range(rows)
        .map((i) => `${i},${cell}\r\n`)
        .join('')}`;
      const table = parseCsv(text);
      expect(table.column('a').every((value, i) => value === i)).to.equal(true);
      expect([table.rows, new Set(table.column('b')).size]).to.deep.equal([rows, 1]);
      expectError(() => parseCsv(`${text}oops,1\r\n`), 'bad-file', `line ${lines * rows + 2}:`);
    }
  });

  it('refuses what is past its limits', () => {
    expectError(() => read(`a,b\n1,2\n${'1'.repeat(6e6)}`), 'limit', 'line 3', '4 MiB');
    expectError(
      () => read(`a,b\n${'1,2\n'.repeat(1e5)}${'1'.repeat(6e6)}`),
      'limit',
      'line 100002',
    );
    expectError(
      () => read(`a,b\n1,2\n3,"${'4,5\n'.repeat(2e6)}`),
      'bad-file',
      'line 3',
      'not closed',
    );
    expectError(() => read(`${'1,'.repeat(250_000)}1\n`), 'limit', '250001 columns');
  });

  it('reads the same with its kernel as with the general parser alone', () => {
    const cells = fc.constantFrom(
      ...[
        '1',
        '-2.5',
        '',
        ' ',
        'a',
        ' b ',
        'é',
        '"c,d"',
        '""',
        '" "',
        '"e""f"',
        ' "g"',
        'h"',
        '"7"',
        'NA',
        '# x',
        '"\n"',
        '1,5',
        ':',
        '\0',
        'true',
      ],
    );
    const lines = fc.array(fc.array(cells, { minLength: 2, maxLength: 3 }), { maxLength: 4 });
    const types = fc.tuple(
      ...range(2).map(() => fc.constantFrom('text', 'text', 'number', 'boolean')),
    );
    const cases = fc
      .sample(
        fc.tuple(lines, fc.constantFrom(',', ';', '\t', '::'), types, fc.boolean(), fc.boolean()),
        { seed: 1, numRuns: 4000 },
      )
      .map(([rows, separator, [a, b], quote, isAll]) => [
        [['a', 'b'], ...rows].map((row) => row.slice(0, isAll ? 2 : 3).join(separator)).join('\n'),
        {
          separator,
          quote,
          header: true,
          types: a === b ? a : { a, b },
          columns: isAll ? undefined : ['b'],
        },
      ]);
    const outcomesWith = (setUp) =>
      runModule(
        `import { readFileSync } from 'node:fs';
        import { parseCsv } from 'fitkit';
        ${setUp};
        for (const [text, options] of JSON.parse(readFileSync(0, 'utf8'))) {
          try { console.log(JSON.stringify([text, parseCsv(text, options)])); }
          catch ({ message }) { console.log(JSON.stringify([text, message])); }
        }`,
        { input: JSON.stringify(cases) },
      ).split('\n');
    const general = outcomesWith('delete globalThis.WebAssembly');
    outcomesWith('').forEach((outcome, i) => expect(outcome).to.equal(general[i]));
    expect(general.filter((outcome) => outcome.includes('[{')).length).to.be.above(500);
  });

  it('answers damaged bytes with a table or bad-file', () => {
    const marks = fc.array(fc.constantFrom(...Buffer.from('",;\t\r\n #.0x\0')), { maxLength: 5 });
    const damage = fc.tuple(
      fc.nat(CLEAN.length),
      fc.nat(30),
      fc.oneof(marks, fc.array(fc.nat(255))),
    );
    forAll(
      fc.tuple(fc.constantFrom(...Object.values(AS_SAVED)), damage),
      ([content, [at, cut, bytes]]) => {
        const whole = Buffer.from(content);
        try {
          read(
            Buffer.concat([whole.subarray(0, at), Buffer.from(bytes), whole.subarray(at + cut)]),
          );
        } catch (error) {
          expect(error.code, error.stack).to.equal('bad-file');
        }
      },
      1000,
    );
  });
});
