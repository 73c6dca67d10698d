// The runtime. A term is a bigint, a boolean, a function or an instance of one of two classes.

// A term that is evaluated when it is first needed: `next` of the value of `operand`.
class Suspended {
  constructor(operand, next) {
    this.operand = operand;
    this.next = next;
    this.isRunning = false;
    this.value = undefined;
  }
}

// What a term has in place of a value.
class Outcome {
  constructor(word) {
    this.word = word;
  }
}

const error = new Outcome("error");
const stuck = new Outcome("stuck");
const overflow = new Outcome("overflow");
const timeout = new Outcome("timeout");

// Keeps its own stack, so recursion is limited only by memory and a loop takes no stack at all.
function evaluate(term) {
  const running = [];
  for (;;) {
    const innermost = running[running.length - 1];
    if (!(term instanceof Suspended)) {
      if (!innermost) return term;
      const next = innermost.next;
      innermost.next = null;
      if (next && !(term instanceof Outcome)) term = next(term);
      else running.pop().value = term;
    } else if (term.value !== undefined) {
      term = term.value;
    } else if (term.isRunning) {
      term = timeout; // It needs its own value.
    } else if (innermost && !innermost.next) {
      // A tail call: both have the same value, so the one that is running does the work.
      const operand = term.operand;
      innermost.next = term.next;
      term.operand = innermost;
      term.next = itself;
      term = operand;
    } else {
      const operand = term.operand;
      term.operand = null;
      term.isRunning = true;
      running.push(term);
      term = operand;
    }
  }
}

const itself = value => value;
const after = (operand, next) => new Suspended(operand, next);
const apply = byValue
  ? (f, x) => after(f, f => after(x, x => f(x)))
  : (f, x) => after(f, f => f(x));
const call = (f, ...operands) => operands.reduce(apply, f);

// Every type is this. It can be applied, since a type operator can.
const erased = () => erased;

function fix(body) {
  const whole = after(true, () => body(whole));
  return whole;
}

const binary = operate => (a, b) => after(a, a => after(b, b => operate(a, b)));
const in64Bits = n => (BigInt.asIntN(64, n) === n ? n : overflow);
const plus = binary((a, b) => in64Bits(a + b));
const minus = binary((a, b) => in64Bits(a - b));
const times = binary((a, b) => in64Bits(a * b));
const equals = binary((a, b) => a === b);
const below = binary((a, b) => a < b);
const mul = a => b => times(a, b);
const ifThenElse = (condition, yes, no) => after(condition, holds => (holds ? yes : no));

// Data keeps its Scott encoding, which a program may cast into and out of. By value, a handler
// takes a dummy argument after the fields, and so does a value of a type without parameters.
const curried = (count, body, taken = []) =>
  count === 0 ? body(taken) : operand => curried(count - 1, body, [...taken, operand]);
const dataType = (parameters, constructors) => ({
  parameters,
  constructors,
  isSuspended: byValue && parameters === 0,
});

function constructorOf(data, position) {
  return curried(data.parameters + data.constructors[position][1], operands => {
    const fields = operands.slice(data.parameters);
    const choose = handlers => call(handlers[position], ...fields);
    const encoded = resultType => curried(data.constructors.length, choose);
    return data.isSuspended ? dummy => encoded : encoded;
  });
}

function takeApart(term, data, handle) {
  const handlers = data.constructors.map(([, count], position) =>
    curried(byValue ? count + 1 : count, operands => handle(position, operands.slice(0, count))),
  );
  const chosen = call(data.isSuspended ? call(term, 0n) : term, erased, ...handlers);
  return byValue ? call(chosen, 0n) : chosen;
}

const caseOf = (term, data, branches) =>
  takeApart(term, data, (position, fields) => {
    const branch = branches.find(([name]) => name === data.constructors[position][0] || name === "_");
    return branch ? after(true, () => branch[1](...fields)) : error;
  });

const accessorOf = (data, position, field) =>
  curried(data.parameters + 1, operands =>
    takeApart(operands[data.parameters], data, (found, fields) =>
      found === position ? fields[field] : error,
    ),
  );

// Printing. A layout holds what it needs of a result's type.
const scalarLayout = null;
const dataLayout = (data, parameters, fields) => ({ data, parameters, fields });

// The text of a value's head, and what follows it.
function describe(value, layout, isField) {
  if (value instanceof Outcome) return [`<${value.word}>`];
  if (layout === scalarLayout) return [isField && value < 0 ? `(${value})` : `${value}`];
  const found = evaluate(takeApart(value, layout.data, (position, fields) => ({ position, fields })));
  if (found instanceof Outcome) return [`<${found.word}>`];
  const layouts = layout.fields()[found.position];
  const parts = [layout.data.constructors[found.position][0] + layout.parameters];
  found.fields.forEach((term, index) => parts.push(" ", { term, layout: layouts[index] }));
  return isField && (layout.parameters || parts.length > 1) ? ["(", ...parts, ")"] : parts;
}

function printResult(term, layout, type) {
  const value = evaluate(term);
  if (value instanceof Outcome) stopWith(value.word);
  const pending = describe(value, layout, false).reverse();
  let [text, bytes] = ["", 0];
  while (pending.length > 0) {
    const part = pending.pop();
    if (typeof part === "string") [text, bytes] = [text + part, bytes + Buffer.byteLength(part)];
    else if (bytes > maxPrint) pending.push("…");
    else pending.push(...describe(evaluate(part.term), part.layout, true).reverse());
  }
  console.log(`${text} : ${type}`);
}

// A result that holds a function or a type is printed as a term, so the compiler has worked it out.
const printPrecomputed = line => console.log(line);

function stopWith(word) {
  throw new Outcome(word);
}

try {
  program();
} catch (outcome) {
  if (!(outcome instanceof Outcome)) throw outcome;
  console.log(outcome.word);
  process.exitCode = { error: 0, stuck: 1 }[outcome.word] ?? 3;
}
