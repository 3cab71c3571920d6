// A very large tree, kept as arrays. For each view it makes the shapes and the labels that are in
// sight, with wedges for the clades that are too dense at that zoom. Nodes are in preorder.

const ARRAYS = { int8: Int8Array, int16: Int16Array, int32: Int32Array, float32: Float32Array };
const PIXELS_PER_POINT = 2; // At this scale the wedges are those of the fixed picture.
const SPECK = 1.5; // A clade of fewer pixels each way is not looked into.
const ARC_ERROR = 0.3; // In pixels.
const MOST_ARC_STEPS = 2000;
const LARGEST_DETAIL = 3;
const INNER_LABEL = 0.7; // Against a tip's, so that tips are named first.
const CLEAR_BRANCH = 14; // The pixels that a usual branch should have once names can be read.
const SAMPLED_BRANCHES = 2000;
const [OPEN, FOLDED] = [1, 2];

// From across and along to the scene's x and y.
const PLACES = {
  right: (across, along) => [along, across],
  left: (across, along) => [-along, across],
  down: (across, along) => [across, along],
  up: (across, along) => [across, -along],
  circular: (angle, radius) => [radius * Math.cos(angle), radius * Math.sin(angle)],
};
const HEADINGS = { right: 0, down: 90, left: 180, up: 270 };

function unpack([kind, text]) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < letters.length; i++) bytes[i] = letters.charCodeAt(i);
  return new ARRAYS[kind](bytes.buffer);
}

class WholeTree {
  constructor(data, orientation, font) {
    Object.assign(this, { data, orientation, font, place: PLACES[orientation] });
    Object.assign(this, { shown: [], state: [] }); // Of the view that was drawn last.
    for (const key of ["parent", "across", "along", "opensAt", "tint"]) {
      this[key] = unpack(data[key]);
    }
    this.names = data.names.split("\n");
    this.labelTexts = data.labels?.split("\n") ?? this.names;
    this.layers = data.layers.map((layer) => ({ ...layer, nodes: unpack(layer.nodes) }));
    this.stubbed = new Set(data.stubbed);
    this.pen = document.createElement("canvas").getContext("2d");
    this.measureClades();
  }

  // For each clade: where it stops, and its nodes that lie first, last and latest.
  measureClades() {
    const { parent, across, along } = this;
    const [first, last, latest] = [0, 1, 2].map(() => parent.map((_, node) => node));
    const stop = parent.map((_, node) => node + 1);
    for (let node = parent.length - 1; node > 0; node--) {
      const up = parent[node];
      if (up < 0) continue;
      stop[up] = Math.max(stop[up], stop[node]);
      if (across[first[node]] < across[first[up]]) first[up] = first[node];
      if (across[last[node]] > across[last[up]]) last[up] = last[node];
      if (along[latest[node]] > along[latest[up]]) latest[up] = latest[node];
    }
    Object.assign(this, { first, last, latest, stop });
  }

  // The power of the zoom that time follows, so that branches can be seen when names can.
  get timeZoom() {
    const lengths = [];
    const stride = Math.ceil(this.along.length / SAMPLED_BRANCHES);
    for (let node = 0; node < this.along.length; node += stride) {
      const length = this.along[node] - this.startOf(node);
      if (length > 0) lengths.push(length);
    }
    const usual = lengths.sort((a, b) => a - b)[lengths.length >> 1];
    const [forNames, forBranches] = [FULL_SIZE / this.data.labelSize, CLEAR_BRANCH / usual];
    const power = Math.log(forBranches / MAGNIFICATION) / Math.log(forNames / MAGNIFICATION);
    return usual && forNames > MAGNIFICATION ? Math.min(power, 1) : 0;
  }

  placeOf(node) {
    return this.place(this.across[node], this.along[node]);
  }

  startOf(node) {
    if (this.parent[node] >= 0) return this.along[this.parent[node]];
    return this.along[node] - (this.stubbed.has(node) ? this.data.stub : 0);
  }

  // The line through corners given as across, along, across, along. In a circle it bends.
  path(corners, view) {
    const points = this.place(corners[0], corners[1]);
    for (let i = 2; i < corners.length; i += 2) {
      const [turn, rise] = [corners[i] - corners[i - 2], corners[i + 1] - corners[i - 1]];
      let steps = 1;
      if (this.orientation === "circular") {
        const widest = Math.sqrt((8 * ARC_ERROR) / (corners[i + 1] * view.scale));
        steps = Math.min(Math.ceil(Math.abs(turn) / widest) || 1, MOST_ARC_STEPS);
      }
      for (let step = 1; step <= steps; step++) {
        const share = step / steps;
        points.push(...this.place(corners[i - 2] + turn * share, corners[i - 1] + rise * share));
      }
    }
    return points;
  }

  branch(node, view, stemOnly = false) {
    const [up, start, across] = [this.parent[node], this.startOf(node), this.across];
    const corners = [across[node], start, across[node], this.along[node]];
    if (up >= 0 && !stemOnly) corners.unshift(across[up], start);
    return partOf("line", this.path(corners, view), node);
  }

  wedge(node, view) {
    const ends = [node, this.first[node], this.latest[node], this.last[node]];
    const corners = ends.flatMap((end) => [this.across[end], this.along[end]]);
    return partOf("area", this.path(corners, view), node);
  }

  // A box of the scene as least across, least along, most across, most along.
  rangeOf(box) {
    const [left, top, right, bottom] = box;
    const corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
    if (this.orientation !== "circular") {
      const back = { right: (x, y) => [y, x], left: (x, y) => [y, -x] }[this.orientation];
      return boxOf(corners.flatMap(([x, y]) => (back ?? this.place)(x, y)));
    }
    const angleOf = (x, y) => (Math.atan2(y, x) + 2 * Math.PI) % (2 * Math.PI);
    const range = boxOf(corners.flatMap(([x, y]) => [angleOf(x, y), Math.hypot(x, y)]));
    range[1] = Math.hypot(Math.max(left, -right, 0), Math.max(top, -bottom, 0));
    // Angles start again at three o'clock.
    return top <= 0 && bottom >= 0 && right >= 0 ? [0, range[1], 2 * Math.PI, range[3]] : range;
  }

  // Which nodes to draw. A clade that is out of sight, or folded, is passed over whole.
  look(seen, view) {
    const { parent, across, along, first, last, latest, stop, opensAt } = this;
    const [low, early, high, late] = this.rangeOf(seen);
    const state = new Uint8Array(parent.length);
    this.shown = [];
    for (let node = 0; node < parent.length; ) {
      const above = across[parent[node] < 0 ? node : parent[node]];
      const [least, most, end] = [across[first[node]], across[last[node]], along[latest[node]]];
      const isBeside = Math.min(least, above) > high || Math.max(most, above) < low;
      if (isBeside || end < early || this.startOf(node) > late) {
        node = stop[node];
        continue;
      }
      const breadth = (most - least) * (this.orientation === "circular" ? end : 1);
      const isSpeck = Math.max(breadth, end - along[node]) * view.scale < SPECK;
      const isDense = opensAt[node] * PIXELS_PER_POINT > view.scale;
      state[node] = isDense || (isSpeck && breadth && this.tint[node] >= 0) ? FOLDED : OPEN;
      const own = [Math.min(across[node], above), this.startOf(node)];
      own.push(Math.max(across[node], above), along[node]);
      if (state[node] === OPEN && !overlap(own, [low, early, high, late])) state[node] = 0;
      if (state[node]) this.shown.push(node);
      node = state[node] === FOLDED ? stop[node] : node + 1;
    }
    return state;
  }

  shapesIn(seen, view) {
    const state = (this.state = this.look(seen, view));
    const wedges = this.data.wedges.map((look) => ({ ...look, parts: [] }));
    for (const node of this.shown) {
      if (state[node] === FOLDED) wedges[this.tint[node]].parts.push(this.wedge(node, view));
    }
    const tree = this.layers.map(({ look, nodes, stemsOnly }) => {
      const parts = [];
      for (const node of nodes) {
        if (look.kind === "line" && state[node]) parts.push(this.branch(node, view, stemsOnly));
        else if (state[node] === OPEN) parts.push(partOf("dot", this.placeOf(node), node));
      }
      return { ...look, parts };
    });
    return { wedges, tree };
  }

  // For the nodes last drawn that have no label in the scene. Tips come first.
  labels(view, labelled) {
    const isLegible = (node) => pixels(this.labelSize(node), view, FULL_SIZE) >= LEGIBLE;
    const isWanted = (node) => this.labelTexts[node] && isLegible(node) && !labelled.has(node);
    const nodes = this.shown.filter(isWanted).slice(0, 2 * MOST_LABELS);
    return nodes.map((node) => this.label(node)).sort((a, b) => b.size - a.size);
  }

  labelSize(node) {
    const isTip = this.stop[node] === node + 1;
    return Math.min(this.data.labelSize, LARGEST_DETAIL) * (isTip ? 1 : INNER_LABEL);
  }

  // It lies along time, and is turned over where it would stand on its head.
  label(subject) {
    const [text, size, { italic }] = [this.labelTexts[subject], this.labelSize(subject), this.data];
    const heading = HEADINGS[this.orientation] ?? (this.across[subject] * 180) / Math.PI;
    const isTurned = heading >= 90 && heading < 270;
    this.pen.font = `${italic ? "italic " : ""}100px ${this.font}`;
    const ems = this.pen.measureText(text).width / 100;
    return {
      ...{ text, size, ems, italic, subject, color: "#222222", detail: true },
      node: this.placeOf(subject),
      at: this.place(this.across[subject], this.along[subject] + size / 2),
      angle: isTurned ? heading - 180 : heading,
      anchor: isTurned ? "end" : "start",
    };
  }

  // One column of the table of facts, as a function of the node.
  fact({ values, pointers }) {
    const [texts, indices] = [values.split("\n"), pointers && unpack(pointers)];
    return (node) => texts[indices?.[node] ?? node];
  }

  // The names that the input has for nodes that the figure calls otherwise.
  get ownNames() {
    const column = this.data.facts.find(({ key }) => key === "name");
    const nameOf = column ? this.fact(column) : () => "";
    return this.names.map((_, node) => nameOf(node));
  }

  subject(node, view) {
    this.facts ??= this.data.facts.map((column) => [column.key, this.fact(column)]);
    const facts = this.facts.map(([key, of]) => [key, of(node)]).filter(([, value]) => value);
    const parts = [this.branch(node, view)];
    if (this.state[node] === FOLDED) {
      const clade = this.stop.subarray(node, this.stop[node]);
      const tips = clade.filter((stop, offset) => stop === node + offset + 1).length;
      facts.unshift(["tips in this wedge", tips.toLocaleString("en")]);
      parts.push(this.wedge(node, view));
    }
    const label = this.labelTexts[node] ? this.label(node) : undefined;
    return { name: this.names[node], facts, ends: this.placeOf(node), parts, label };
  }
}
