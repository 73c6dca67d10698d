// Only the rows in view are elements, so the size of a derivation hardly matters.
const ROW_HEIGHT = 26, INDENT = 18, MOST_INDENTS = 12, MOST_DEFINITIONS = 12;
const SAME_AS = -1, OMITTED = -2, EVIDENT = -3;
const STYLES = { "\t": "", "\n": "variable", "\r": "defined", "\f": "literal" };

const data = JSON.parse(byId("data").textContent);
const definitions = new Map(data.definitions);
const figures = [...byId("figures").children];
const ruleNames = figures.map((figure) => figure.querySelector("b").textContent);
const tree = byId("tree"), routine = byId("routine");

const nodes = data.nodes.map(([rule, text, first, count, isRoutine], id) => (
  { id, rule, text, first, count, isRoutine, claim: data.claims[id], parent: null, depth: 0, isOpen: false }
));
const claims = nodes.slice(0, data.claims.length);
const allPremises = (node) => nodes.slice(node.first, node.first + Math.max(node.count, 0));
const premises = (node) => allPremises(node).filter((premise) => routine.checked || !premise.isRoutine);
for (const node of nodes) {
  for (const premise of allPremises(node)) {
    premise.parent = node;
    premise.depth = node.depth + 1;
  }
}

let rows = [], chosen = claims[0], matches = [], matching = new Set();
const cameFrom = [];

// The nodes below `roots` in reading order, entering those for which `enters` holds.
function walk(roots, enters) {
  const reached = [], pending = [...roots].reverse();
  while (pending.length > 0) {
    const node = pending.pop();
    reached.push(node);
    if (enters(node)) pending.push(...premises(node).reverse());
  }
  return reached;
}

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

const runs = (text) => text.match(/[\t\n\r\f][^\t\n\r\f]*/g) ?? [];
const styled = (text) => runs(text).map((run) => element("span", STYLES[run[0]], run.slice(1)));
const namesIn = (text) => runs(text).filter((run) => STYLES[run[0]] === "defined").map((run) => run.slice(1));

function row(node, position, leastDepth) {
  const isBranch = premises(node).length > 0;
  const guides = element("span", "guides");
  guides.style.width = `${(node.depth - leastDepth) * INDENT}px`;
  const toggle = element("span", "toggle", isBranch ? (node.isOpen ? "▾" : "▸") : node.count === SAME_AS ? "↗" : "");
  const name = element("span", "name", ruleNames[node.rule]);
  name.dataset.origin = figures[node.rule].dataset.origin;
  name.title = figures[node.rule].firstChild.textContent;
  const made = element("div", "row", guides, toggle, name, ...styled(node.text));
  if (node.claim !== undefined) name.before(element("span", "claim", node.claim));
  if (node.count === SAME_AS) made.append(element("span", "note", `see ${nodes[node.first].claim ?? "its first use"}`));
  if (node.count === EVIDENT) made.append(element("span", "note", "evident: --all shows the steps"));
  if (node.count === OMITTED) made.append(element("span", "note", "deeper than --depth"));
  made.classList.toggle("routine", Boolean(node.isRoutine));
  made.classList.toggle("match", matching.has(node));
  made.id = `step-${node.id}`;
  made.style.top = `${position * ROW_HEIGHT}px`;
  made.setAttribute("role", "treeitem");
  made.setAttribute("aria-level", node.depth + 1);
  made.setAttribute("aria-selected", node === chosen);
  if (isBranch) made.setAttribute("aria-expanded", node.isOpen);
  made.onclick = (event) => (event.target.matches(".toggle, .note") || node === chosen ? activate(node) : choose(node));
  return made;
}

function draw() {
  const first = Math.floor(tree.scrollTop / ROW_HEIGHT);
  const inView = rows.slice(first, first + Math.ceil(tree.clientHeight / ROW_HEIGHT) + 1);
  // Far down a derivation, the indentation that all rows in view share is dropped.
  const shared = Math.min(...inView.map((node) => node.depth));
  const leastDepth = shared > MOST_INDENTS ? shared - 1 : 0;
  byId("rows").replaceChildren(...inView.map((node, offset) => row(node, first + offset, leastDepth)));
}

function layOut() {
  rows = walk(claims, (node) => node.isOpen);
  byId("rows").style.height = `${rows.length * ROW_HEIGHT}px`;
}

function describe(node) {
  const names = new Set(namesIn(node.text));
  for (const name of names) {
    if (names.size < MOST_DEFINITIONS) namesIn(definitions.get(name) ?? "").forEach((inner) => names.add(inner));
  }
  const line = (name) => element("p", "", element("span", "defined", name), " = ", ...styled(definitions.get(name) ?? ""));
  byId("judgment").replaceChildren(...styled(node.text));
  byId("definitions").replaceChildren(...(names.size > 0 ? [element("h2", "", "Where")] : []), ...[...names].map(line));
  byId("rule").replaceChildren(figures[node.rule].cloneNode(true));
}

// Selects a node and brings it into view, opening the way to it.
function choose(node) {
  chosen = node;
  if (!rows.includes(node)) {
    for (let step = node; step.parent; step = step.parent) {
      step.parent.isOpen = true;
      routine.checked ||= Boolean(step.isRoutine);
    }
    layOut();
  }
  const top = rows.indexOf(node) * ROW_HEIGHT;
  tree.scrollTop = Math.min(top, Math.max(tree.scrollTop, top + 2 * ROW_HEIGHT - tree.clientHeight));
  tree.setAttribute("aria-activedescendant", `step-${node.id}`);
  describe(node);
  draw();
}

function setOpen(changed, isOpen, thenChosen = chosen) {
  for (const node of changed) node.isOpen = isOpen;
  layOut();
  choose(thenChosen);
}

function activate(node) {
  if (node.count !== SAME_AS) return setOpen([node], !node.isOpen, node);
  cameFrom.push(node);
  setOpen([nodes[node.first]], true, nodes[node.first]);
}

function move(offset) {
  choose(rows[Math.max(0, Math.min(rows.length - 1, rows.indexOf(chosen) + offset))]);
}

function find() {
  const wanted = search.value.trim().toLowerCase();
  const key = (node) => (node.key ??= `${node.claim ?? ""} ${ruleNames[node.rule]} ${node.text.replace(/[\t\n\r\f]/g, "")}`.toLowerCase());
  matches = wanted ? walk(claims, () => true).filter((node) => key(node).includes(wanted)) : [];
  matching = new Set(matches);
  byId("found").value = wanted ? "no match" : "";
  if (matches.length > 0) showMatch(matching.has(chosen) ? 0 : 1);
  else draw();
}

function showMatch(offset) {
  if (matches.length === 0) return;
  const position = (matches.indexOf(chosen) + offset + matches.length) % matches.length;
  byId("found").value = `${position + 1} of ${matches.length}`;
  choose(matches[position]);
}

const isUnfolded = () => chosen.isOpen && premises(chosen).length > 0;
const rowsInView = () => Math.floor(tree.clientHeight / ROW_HEIGHT) - 1;
const keys = {
  ArrowDown: () => move(1),
  ArrowUp: () => move(-1),
  PageDown: () => move(rowsInView()),
  PageUp: () => move(-rowsInView()),
  Home: () => move(-rows.length),
  End: () => move(rows.length),
  ArrowRight: () => (isUnfolded() ? move(1) : activate(chosen)),
  ArrowLeft: () => (isUnfolded() ? activate(chosen) : choose(chosen.parent ?? chosen)),
  Enter: () => activate(chosen),
  Backspace: () => choose(cameFrom.pop() ?? chosen),
  "*": () => setOpen(walk([chosen], () => true), true),
  n: () => showMatch(1),
  N: () => showMatch(-1),
};

tree.onkeydown = (event) => {
  if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key]();
};
search.oninput = find;
search.onkeydown = (event) => {
  if (event.key === "Enter") showMatch(event.shiftKey ? -1 : 1);
  if (event.key !== "Escape") return;
  event.preventDefault();
  tree.focus();
};
routine.onchange = () => {
  layOut();
  const shown = new Set(rows);
  while (!shown.has(chosen)) chosen = chosen.parent;
  choose(chosen);
  if (search.value) find();
};
byId("open-all").onclick = () => setOpen(nodes, true);
byId("close-all").onclick = () => {
  while (chosen.parent) chosen = chosen.parent;
  setOpen(nodes, false);
};
tree.onscroll = draw;
window.onresize = draw;

routine.checked = data.routine;
setOpen(walk([chosen], (node) => node.depth < 2), true);
tree.focus();
