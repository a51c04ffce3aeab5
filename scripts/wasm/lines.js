// Go keeps a file and a line for every instruction, which only tracebacks read and which are a
// tenth of the download. The runtime takes a function without them to be at "?:0".
// The layout is that of pcHeader and _func in Go's runtime.

/** The start of the function table, in the format of Go 1.20 and later, for 64-bit pointers. */
const magic = Buffer.from([0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8]);
const header = { count: 8, files: 40, tables: 56, functions: 64 };
const field = { stack: 16, dataCount: 28, data: 44 };
/** A function's tables of files and of lines, its list of files, and its first line. */
const dropped = [20, 24, 32, 36];

/** Of its further tables, those of where to preempt, which WebAssembly cannot, and of which arguments to print. */
const unread = [0, 3];

/** Zeroes them, so that they compress to nothing. @param {Buffer} memory The program's, as it starts. */
export function dropLines(memory) {
  const base = memory.indexOf(magic);
  if (base < 0) return;
  /** @param {number} address */
  const read = (address) => memory.readUInt32LE(address);
  const [start, functions] = [header.tables, header.functions].map((at) => base + read(base + at));
  const tables = memory.subarray(start, functions);

  // Functions share tables, so those that are still wanted are copied out.
  const wanted = Buffer.alloc(tables.length);
  /** @param {number} offset 0 for no table. */
  const keep = (offset) => offset && tables.copy(wanted, offset, offset, endOfTable(tables, offset));
  for (let i = 0; i < read(base + header.count); i++) {
    const record = functions + read(functions + 8 * i + 4);
    keep(read(record + field.stack));
    for (let k = 0; k < read(record + field.dataCount); k++) {
      if (unread.includes(k)) memory.writeUInt32LE(0, record + field.data + 4 * k);
      keep(read(record + field.data + 4 * k));
    }
    for (const at of dropped) memory.writeUInt32LE(0, record + at);
  }
  tables.set(wanted);
  memory.fill(0, base + read(base + header.files), start);
}

/** A table is one or more pairs of varints, and then a zero. @param {Buffer} tables @param {number} at */
function endOfTable(tables, at) {
  do {
    while (tables[at++] >= 128);
    while (tables[at++] >= 128);
  } while (tables[at]);
  return at;
}
