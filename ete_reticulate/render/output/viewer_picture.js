// Draws a scene for a view, and finds what lies under the pointer. A view has a width and a height,
// and puts a coordinate at the pixel coordinate * scales[axis] + shift[axis]. Its `scale` is the
// larger of the two scales. Points come as flat lists: x, y, x, y.

const LEGIBLE = 7; // The size in pixels at which a detail label appears.
const FULL_SIZE = 13;
const MAGNIFICATION = 2; // Zooming past this spreads things out, and enlarges them no more.
const COVERED = 0.8; // The share of an arrowhead's length that its line stops short of the point.
const THINNEST = 0.45;
const MOST_LABELS = 1500;
const REACH = 7; // How near the pointer must be, in pixels.
const BEYOND_SIGHT = 20; // A mark this many pixels outside the view may still reach into it.
const BEFORE_ANCHOR = { start: 0, middle: 0.5, end: 1 };
const PARTS_PER_STROKE = 100; // Browsers are slow to stroke one huge path.

function svgElement(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

function boxOf(points) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (let index = 0; index < points.length; index++) {
    const axis = index % 2;
    box[axis] = Math.min(box[axis], points[index]);
    box[axis + 2] = Math.max(box[axis + 2], points[index]);
  }
  return box;
}

const partOf = (kind, points, subject) => ({ kind, points, subject, box: boxOf(points) });
const overlap = (a, b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
const around = (box, margin) => box.map((side, i) => side + (i < 2 ? -margin : margin));
const toScreen = (points, view) =>
  points.map((v, i) => v * view.scales[i % 2] + view.shift[i % 2]);
const toScene = (points, view) =>
  points.map((v, i) => (v - view.shift[i % 2]) / view.scales[i % 2]);

// A mark grows with the zoom until it is magnified or, if it is tiny, has `enough` pixels.
const pixels = (size, view, enough) =>
  Math.min(size * view.scale, Math.max(size * MAGNIFICATION, enough));

function distanceToPath(x, y, points) {
  let nearest = Math.hypot(x - points[0], y - points[1]);
  for (let i = 2; i < points.length; i += 2) {
    const [ax, ay] = [points[i - 2], points[i - 1]];
    const [dx, dy] = [points[i] - ax, points[i + 1] - ay];
    const along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1);
    const share = Math.max(0, Math.min(1, along));
    nearest = Math.min(nearest, Math.hypot(x - ax - share * dx, y - ay - share * dy));
  }
  return nearest;
}

function isInside(x, y, points) {
  let inside = false;
  for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
    const [ax, ay, bx, by] = [points[i], points[i + 1], points[j], points[j + 1]];
    if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) inside = !inside;
  }
  return inside;
}

// Cuts the end off a path in pixels, and returns the arrowhead that takes its place.
function cutArrowhead(points, length, spread) {
  const [x, y] = points.slice(-2);
  // On an arc or a detour, the head covers several short segments.
  const isCovered = () => Math.hypot(points.at(-4) - x, points.at(-3) - y) < COVERED * length;
  while (points.length > 4 && isCovered()) points.splice(-4, 2);
  const distance = Math.hypot(points.at(-4) - x, points.at(-3) - y) || Infinity;
  const [dx, dy] = [(points.at(-4) - x) / distance, (points.at(-3) - y) / distance];
  const cut = Math.min(COVERED * length, distance);
  points.splice(-2, 2, x + dx * cut, y + dy * cut);
  const [baseX, baseY, half] = [x + dx * length, y + dy * length, length * spread];
  return [x, y, baseX - dy * half, baseY + dx * half, baseX + dy * half, baseY - dx * half];
}

function trace(path, points) {
  path.moveTo(points[0], points[1]);
  for (let i = 2; i < points.length; i += 2) path.lineTo(points[i], points[i + 1]);
}

function traceDot(path, [x, y], radius, form) {
  if (form.length) {
    trace(path, form.map((reach, i) => (i % 2 ? y : x) + reach * radius));
    path.closePath();
  } else {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  }
}

// A name keeps its distance from its node, even where the view is stretched more one way.
function labelPixel({ at, size, node = at }, view) {
  if (Math.hypot(at[0] - node[0], at[1] - node[1]) > 4 * size) return toScreen(at, view);
  const scale = pixels(size, view, FULL_SIZE) / size;
  return toScreen(node, view).map((pixel, axis) => pixel + (at[axis] - node[axis]) * scale);
}

// In order around the label's own rectangle, which may be slanted.
function labelCorners({ ems, anchor, angle }, [x, y], size) {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => size * of((angle * Math.PI) / 180));
  const start = -ems * BEFORE_ANCHOR[anchor];
  const corners = [[start, -0.5], [start + ems, -0.5], [start + ems, 0.5], [start, 0.5]];
  return corners.flatMap(([u, v]) => [x + u * cos - v * sin, y + u * sin + v * cos]);
}

// Whether all of the other's corners lie beyond one side of the rectangle.
function hasPartingSide(own, other) {
  return [0, 2].some((i) => {
    const [x, y, dx, dy] = [own[i], own[i + 1], own[i + 2] - own[i], own[i + 3] - own[i + 1]];
    const reach = [0, 2, 4, 6].map((j) => (other[j] - x) * dx + (other[j + 1] - y) * dy);
    return Math.max(...reach) <= 0 || Math.min(...reach) >= dx * dx + dy * dy;
  });
}

const collide = (a, b) =>
  overlap(a.box, b.box) &&
  !hasPartingSide(a.corners, b.corners) &&
  !hasPartingSide(b.corners, a.corners);

// Subjects go by their numbers. Those of a very large tree's nodes come first, and are its own.
class Picture {
  constructor(scene, labelLayer) {
    const tree = scene.tree && new WholeTree(scene.tree, scene.orientation, scene.font);
    Object.assign(this, { scene, tree, labelLayer, shownLabels: [], drawn: [] });
    labelLayer.setAttribute("font-family", scene.font);
    this.names = (tree?.names ?? []).concat(scene.subjects.map(({ name }) => name));
    this.partsOf = new Map();
    for (const shape of scene.shapes.filter(({ parts }) => parts)) {
      shape.parts = shape.parts.map((points, i) => partOf(shape.kind, points, shape.subjects[i]));
      for (const part of shape.parts.filter(({ subject }) => subject != null)) {
        if (!this.partsOf.has(part.subject)) this.partsOf.set(part.subject, []);
        this.partsOf.get(part.subject).push(part);
      }
    }
    const labels = scene.texts.filter(({ subject }) => subject != null);
    for (const text of labels) {
      if (this.endsOf(text.subject).length === 2) text.node = this.endsOf(text.subject);
    }
    // Of a node's name and its branch's label, the name comes first.
    this.labelled = new Map(labels.reverse().map((text) => [text.subject, text]));
    // Where labels compete for room, those of the fixed picture win, and then the larger.
    this.texts = [...scene.texts].sort((a, b) => a.detail - b.detail || b.size - a.size);
  }

  // For each subject, its name in the input if the figure calls it otherwise.
  get ownNames() {
    const nameOf = ({ facts }) => facts.find(([key]) => key === "name")?.[1] ?? "";
    return (this.tree?.ownNames ?? []).concat(this.scene.subjects.map(nameOf));
  }

  endsOf(number) {
    const nodes = this.tree?.names.length ?? 0;
    return number < nodes ? this.tree.placeOf(number) : this.scene.subjects[number - nodes].ends;
  }

  // Its name, facts, ends, parts and label.
  subject(number, view) {
    const nodes = this.tree?.names.length ?? 0;
    const own = this.scene.subjects[number - nodes] ?? this.tree.subject(number, view);
    const parts = [...(own.parts ?? []), ...(this.partsOf.get(number) ?? [])];
    return { ...own, parts, label: this.labelled.get(number) ?? own.label };
  }

  draw(canvas, view) {
    const density = window.devicePixelRatio;
    canvas.width = view.width * density;
    canvas.height = view.height * density;
    const pen = canvas.getContext("2d");
    pen.scale(density, density);
    pen.lineJoin = "round";
    const seen = toScene(around([0, 0, view.width, view.height], BEYOND_SIGHT), view);
    const ofTree = this.tree?.shapesIn(seen, view);
    const isSeen = ({ box }) => overlap(box, seen);
    const inSight = (shape) => ({ ...shape, parts: shape.parts.filter(isSeen) });
    this.drawn = this.scene.shapes.flatMap((s) => (s.parts ? inSight(s) : ofTree[s.kind]));
    for (const shape of this.drawn) {
      for (let start = 0; start < shape.parts.length; start += PARTS_PER_STROKE) {
        this.drawParts(pen, shape, shape.parts.slice(start, start + PARTS_PER_STROKE), view);
      }
    }
  }

  drawParts(pen, shape, parts, view) {
    const [path, heads] = [new Path2D(), new Path2D()];
    for (const part of parts) {
      const points = toScreen(part.points, view);
      if (shape.kind === "dot") {
        const radius = pixels(shape.radius, view, 3.5);
        traceDot(path, points, radius, shape.form);
        continue;
      }
      if (shape.arrow && points.length > 2) {
        trace(heads, cutArrowhead(points, pixels(shape.arrow, view, 8), this.scene.arrowSpread));
      }
      trace(path, points);
      if (shape.kind === "area") path.closePath();
    }
    if (shape.fill) {
      Object.assign(pen, { fillStyle: shape.fill, globalAlpha: shape.opacity ?? 1 });
      pen.fill(path);
    }
    if (shape.stroke) {
      const exact = pixels(shape.width, view, 1.2);
      // Hairlines fade away, and dashes under a pixel are slow to draw and cannot be seen.
      const lineWidth = Math.max(exact, Math.min(shape.width, THINNEST, view.scale * 2));
      const pattern = (shape.dashes ?? []).map((dash) => (dash * exact) / shape.width);
      const dashes = pattern.some((dash) => dash > 1.5) ? pattern : [];
      const globalAlpha = dashes.length < pattern.length ? 0.4 : 1;
      Object.assign(pen, { strokeStyle: shape.stroke, fillStyle: shape.stroke, globalAlpha });
      Object.assign(pen, { lineWidth, lineCap: dashes.length ? "butt" : "round" });
      pen.setLineDash(dashes);
      pen.stroke(path);
      pen.fill(heads);
    }
  }

  drawLabels(view, favourite) {
    const [shown, screen] = [[], [0, 0, view.width, view.height]];
    const texts = [...this.texts, ...(this.tree?.labels(view, this.labelled) ?? [])];
    for (const text of favourite?.detail ? [favourite, ...texts] : texts) {
      const size = pixels(text.size, view, FULL_SIZE);
      if (size < (text.detail ? LEGIBLE : 2) || shown.length === MOST_LABELS) continue;
      const at = labelPixel(text, view);
      if (!overlap([...at, ...at], around(screen, (text.ems + 1) * size))) continue;
      const corners = labelCorners(text, at, size);
      const label = { text, at, size, corners, box: boxOf(corners) };
      if (!overlap(label.box, screen)) continue;
      if (text.detail && shown.some((other) => collide(label, other))) continue;
      shown.push(label);
    }
    this.shownLabels = shown;
    this.labelLayer.replaceChildren(...shown.map((label) => this.labelElement(label)));
  }

  labelElement({ text, at: [x, y], size }) {
    const element = svgElement("text", {
      y: size * this.scene.baseline,
      transform: `translate(${x} ${y}) rotate(${text.angle})`,
      fill: text.color,
      class: text.detail ? "detail" : "",
      "font-size": size,
      "font-weight": text.bold ? "bold" : "normal",
      "font-style": text.italic ? "italic" : "normal",
      "text-anchor": text.anchor,
    });
    element.textContent = text.text;
    return element;
  }

  // The nearest dot or line, or else a label, or else the area in front: its subject's number.
  subjectAt(pixel, view) {
    const [x, y] = pixel;
    const nearby = toScene(around([x, y, x, y], REACH), view);
    const isNear = ({ box, subject }) => subject != null && overlap(box, nearby);
    let [nearest, area, least] = [null, null, REACH];
    const parts = this.drawn.flatMap((shape) => shape.parts.filter(isNear));
    for (const part of parts) {
      const { kind, subject } = part;
      const points = toScreen(part.points, view);
      if (kind === "area") {
        if (isInside(x, y, points)) area = subject;
        continue;
      }
      // A dot lies on its branches, and must be able to win against them.
      const distance = distanceToPath(x, y, points) - (kind === "dot" ? REACH / 2 : 0);
      if (distance <= least) [nearest, least] = [subject, distance];
    }
    const under = ({ text, corners }) => text.subject != null && isInside(x, y, corners);
    return nearest ?? this.shownLabels.find(under)?.text.subject ?? area;
  }
}
