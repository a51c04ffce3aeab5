// Go keeps a function's name, and a file and a line for each instruction, which only tracebacks
// read and which are an eighth of the download. The runtime takes a function without them to be
// nameless and at "?:0". The layout is that of pcHeader and _func in Go's runtime.

/** The start of the function table, in the format of Go 1.20 and later, for 64-bit pointers. */
const magic = Buffer.from([0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8]);
const header = { count: 8, names: 32, tables: 56, functions: 64 };
const field = { name: 4, stack: 16, dataCount: 28, data: 44 };
/** A function's tables of files and of lines, its list of files, and its first line. */
const placeFields = [20, 24, 32, 36];
/** Of its further tables, those of where to preempt, which WebAssembly cannot, and of which arguments to print. */
const unreadTables = [0, 3];

/** Zeroes them, so that they compress to nothing. @param {Buffer} memory The program's, as it starts. */
export function dropTracebacks(memory) {
  const base = memory.indexOf(magic);
  if (base < 0) return;
  /** @param {number} address */
  const read = (address) => memory.readUInt32LE(address);
  /** @param {number} address */
  const clear = (address) => memory.writeUInt32LE(0, address);
  const [names, tables, functions] = [header.names, header.tables, header.functions].map(
    (at) => base + read(base + at),
  );

  // Functions share tables, so what is still wanted is copied back from here.
  const before = Buffer.from(memory.subarray(0, functions));
  memory.fill(0, names, functions);
  /** @param {number} start @param {number} end */
  const keep = (start, end) => before.copy(memory, start, start, end);
  /** @param {number} offset 0 for no table. */
  const keepTable = (offset) => offset && keep(tables + offset, endOfTable(before, tables + offset));

  for (let i = 0; i < read(base + header.count); i++) {
    const record = functions + read(functions + 8 * i + 4);
    // The runtime knows its own goroutines and frames by name.
    const name = names + read(record + field.name);
    if (before.toString("latin1", name, name + 8) === "runtime.") keep(name, before.indexOf(0, name));
    else clear(record + field.name);

    for (const at of placeFields) clear(record + at);
    keepTable(read(record + field.stack));
    for (let k = 0; k < read(record + field.dataCount); k++) {
      if (unreadTables.includes(k)) clear(record + field.data + 4 * k);
      keepTable(read(record + field.data + 4 * k));
    }
  }
}

/** A table is one or more pairs of varints, and then a zero. @param {Buffer} memory @param {number} at */
function endOfTable(memory, at) {
  do {
    while (memory[at++] >= 128);
    while (memory[at++] >= 128);
  } while (memory[at]);
  return at;
}
