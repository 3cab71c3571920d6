// The controls: pan, zoom, search, hover and download.

const byId = (id) => document.getElementById(id);
const [stage, map, tooltip, search] = ["stage", "map", "tooltip", "search"].map(byId);
const scene = JSON.parse(byId("scene").textContent);
const picture = new Picture(scene, byId("labels"));

const ZOOM_STEP = 1.6;
const TIME_ZOOM = Math.max(0.4, picture.tree?.timeZoom ?? 0);
const TIME_AXIS = { right: 0, left: 0, down: 1, up: 1 }[scene.orientation];
const MAP_SIZE = 170;
const PAN_STEP = 60;
const NAME_ROOM = [200, 100]; // The pixels beyond the scene that a name at its edge may need.
const MOST_RINGS = 500;
// In milliseconds. A picture that takes longer is moved as it is, and drawn when the hand rests.
const [SLOW_DRAWING, REST] = [40, 120];
const textSizes = [scene.tree?.labelSize, ...scene.texts.map(({ size }) => size)];
const smallestText = textSizes.reduce((least, size) => Math.min(least, size || least), 1);

const view = { scale: 1, scales: [1, 1], shift: [0, 0], width: 0, height: 0 };
const state = { fitted: true, stale: false, matches: [], match: 0, hover: null };
const drawing = { view: null, isSlow: false, mayWait: false, timer: null };

// The view

function fittingScale() {
  return Math.min(view.width / scene.box[2], view.height / scene.box[3], MAGNIFICATION);
}

// Past full size, rows are spread out more than time is, so that a branch stays in sight.
function scalesFor(scale) {
  const slower = Math.min(scale, MAGNIFICATION * (scale / MAGNIFICATION) ** TIME_ZOOM);
  return [0, 1].map((axis) => (axis === TIME_AXIS ? slower : scale));
}

const middleOf = ([left, top, right, bottom]) => [(left + right) / 2, (top + bottom) / 2];

// Puts a point of the scene at a pixel.
function pin(point, scale, pixel = [view.width / 2, view.height / 2]) {
  const scales = scalesFor(scale);
  moveTo({ scale, scales, shift: pixel.map((at, axis) => at - point[axis] * scales[axis]) });
}

function fit() {
  const [left, top, width, height] = scene.box;
  pin([left + width / 2, top + height / 2], fittingScale());
  state.fitted = true;
}

function zoom(factor, pixel = [view.width / 2, view.height / 2]) {
  const scale = Math.min(Math.max(view.scale * factor, fittingScale() / 2), 200 / smallestText);
  pin(toScene(pixel, view), scale, pixel);
}

function pan(dx, dy) {
  moveTo({ shift: [view.shift[0] + dx, view.shift[1] + dy] });
}

// Many events can come in one frame, and one drawing serves them all.
function moveTo(change) {
  Object.assign(view, change);
  if (!state.stale) requestAnimationFrame(() => state.stale && redraw());
  Object.assign(state, { fitted: false, stale: true, hover: null });
}

function redraw() {
  state.stale = false;
  clearTimeout(drawing.timer);
  showMap();
  if (drawing.isSlow && drawing.mayWait) moveDrawing();
  else draw();
  drawing.mayWait = false;
  picture.drawLabels(view, subjectOf(state.matches[state.match])?.label);
  showMatches();
  showSubject();
}

function draw() {
  const [canvas, started] = [byId("picture"), performance.now()];
  canvas.style.transform = "";
  picture.draw(canvas, view);
  drawing.view = { ...view };
  // The browser paints after this frame's scripts, and that is much of the time.
  setTimeout(() => (drawing.isSlow = performance.now() - started > SLOW_DRAWING));
}

function moveDrawing() {
  const [x, y] = toScreen(toScene([0, 0], drawing.view), view);
  const [wider, higher] = view.scales.map((scale, axis) => scale / drawing.view.scales[axis]);
  byId("picture").style.transform = `matrix(${wider}, 0, 0, ${higher}, ${x}, ${y})`;
  drawing.timer = setTimeout(redraw, REST);
}

function showMatches() {
  const [seen, rings] = [toScene([0, 0, view.width, view.height], view), []];
  for (const match of state.matches) {
    const ends = picture.endsOf(match);
    if (overlap(boxOf(ends), seen)) rings.push(...pairs(toScreen(ends, view)).filter(isOnScreen));
    if (rings.length >= MOST_RINGS) break;
  }
  byId("matches").replaceChildren(...rings.map((pixel) => ring(pixel, "match")));
}

function resize() {
  const change = { width: stage.clientWidth, height: stage.clientHeight };
  if (change.width === view.width && change.height === view.height) return;
  const wasFitted = state.fitted;
  moveTo(change);
  if (wasFitted) fit();
  redraw(); // At once, or the old picture shows stretched for a frame.
}

const subjectOf = (number) => (number == null ? null : picture.subject(number, view));
const pairs = (points) => points.flatMap((x, i) => (i % 2 ? [] : [[x, points[i + 1]]]));
const ring = ([cx, cy], kind) => svgElement("circle", { cx, cy, r: 6, class: kind });
const isOnScreen = ([x, y]) => overlap([x, y, x, y], [0, 0, view.width, view.height]);

// The map of the whole drawing, shown while zoomed in

const mapScale = MAP_SIZE / Math.max(scene.box[2], scene.box[3]);
const mapView = {
  scale: mapScale,
  scales: [mapScale, mapScale],
  shift: [-scene.box[0] * mapScale, -scene.box[1] * mapScale],
  width: Math.ceil(scene.box[2] * mapScale),
  height: Math.ceil(scene.box[3] * mapScale),
};

function drawMap() {
  picture.draw(byId("map-picture"), mapView);
  drawing.mayWait = false; // The picture remembers only what it drew last.
}

function showMap() {
  map.hidden = view.scale < 2 * fittingScale();
  if (map.hidden) return;
  if (!map.style.width) drawMap();
  Object.assign(map.style, { width: `${mapView.width}px`, height: `${mapView.height}px` });
  const [x, y, right, bottom] = toScreen(toScene([0, 0, view.width, view.height], view), mapView);
  const sides = { left: x, top: y, width: right - x, height: bottom - y };
  for (const side in sides) byId("map-window").style[side] = `${sides[side]}px`;
}

// What the pointer is on, or else the current match

function showSubject() {
  const subject = subjectOf(state.hover?.subject ?? state.matches[state.match]);
  tooltip.hidden = true;
  byId("highlight").replaceChildren(...(subject ? highlightOf(subject) : []));
  if (!subject) return;
  const pixel = state.hover?.pixel ?? toScreen(placeOf(subject), view);
  if (isOnScreen(pixel)) showTooltip(subject, pixel);
}

function placeOf(subject) {
  return subject.ends.length ? subject.ends : (subject.parts[0]?.points ?? []);
}

function highlightOf(subject) {
  const outlines = subject.parts.map(({ kind, points }) => {
    const d = `M${toScreen(points, view).join(" ")}${kind === "line" ? "" : "Z"}`;
    return svgElement("path", { d, class: kind });
  });
  const ends = pairs(toScreen(subject.ends, view));
  return [...outlines, ...ends.map((pixel) => ring(pixel, "end"))];
}

function showTooltip(subject, [x, y]) {
  const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  const facts = element("dl", "");
  for (const [key, value] of subject.facts) facts.append(element("dt", key), element("dd", value));
  tooltip.replaceChildren(element("strong", subject.name || "Unnamed node"), facts);
  tooltip.hidden = false;
  const beside = (at, size, room) => Math.max(0, at + 16 + size > room ? at - 16 - size : at + 16);
  tooltip.style.left = `${beside(x, tooltip.offsetWidth, view.width)}px`;
  tooltip.style.top = `${beside(y, tooltip.offsetHeight, view.height)}px`;
}

function hover(pixel) {
  const subject = pixel && picture.subjectAt(pixel, view);
  state.hover = subject == null ? null : { subject, pixel };
  showSubject();
}

// Search

const searchKey = (text) =>
  text &&
  text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").replaceAll("_", " ").trim().toLowerCase();
let searchKeys = null;

// An edge is named after its ends, so it is only offered when no node matches.
function matchesFor(query) {
  if (!query) return [];
  searchKeys ??= [picture.names, picture.ownNames].map((names) => names.map(searchKey));
  const [shown, own] = searchKeys;
  const named = [...shown.keys()].filter((i) => shown[i].includes(query) || own[i].includes(query));
  const nodes = named.filter((i) => picture.endsOf(i).length !== 4);
  const exact = named.filter((i) => shown[i] === query || own[i] === query);
  return [...new Set([...exact, ...(nodes.length ? nodes : named)])];
}

function find() {
  state.matches = matchesFor(searchKey(search.value));
  goToMatch(0);
}

function goToMatch(index) {
  const count = state.matches.length;
  state.match = count ? (index + count) % count : 0;
  byId("found").textContent = count ? `${state.match + 1} of ${count}` : search.value && "No match";
  const subject = subjectOf(state.matches[state.match]);
  if (!subject || !placeOf(subject).length) return moveTo({});
  const box = boxOf(placeOf(subject));
  const legible = subject.label ? (1.5 * LEGIBLE) / subject.label.size : 0;
  const whole = 0.8 * Math.min(view.width / (box[2] - box[0]), view.height / (box[3] - box[1]));
  const scale = Math.min(Math.max(fittingScale(), legible), whole);
  if (scale === fittingScale()) return fit();
  pin(withinScene(middleOf(box), scale), scale);
}

// The nearest middle for a view that does not waste the screen on what lies outside the scene.
function withinScene(point, scale) {
  return scalesFor(scale).map((own, axis) => {
    const [start, size] = [scene.box[axis], scene.box[axis + 2]];
    const inSight = Math.max([view.width, view.height][axis] / 2 - NAME_ROOM[axis], 0);
    const half = Math.min(inSight / own, size / 2);
    return Math.min(Math.max(point[axis], start + half), start + size - half);
  });
}

function download() {
  const svg = new Blob([byId("figure").textContent], { type: "image/svg+xml" });
  const name = decodeURIComponent(location.pathname.split("/").pop()).replace(/\.html?$/i, "");
  const link = { href: URL.createObjectURL(svg), download: `${name || "figure"}.svg` };
  Object.assign(document.createElement("a"), link).click();
}

// Pointer and keyboard

const pressed = new Map();

function pixelOf(event, element = stage) {
  const { left, top } = element.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

function drag(event) {
  const [before, now] = [pressed.get(event.pointerId), pixelOf(event)];
  if (!before) return hover(map.contains(event.target) ? null : now);
  pressed.set(event.pointerId, now);
  drawing.mayWait = true;
  const other = [...pressed.values()].find((pixel) => pixel !== now);
  if (!other) return pan(now[0] - before[0], now[1] - before[1]);
  const spread = ([x, y]) => Math.hypot(x - other[0], y - other[1]) || 1;
  zoom(spread(now) / spread(before), other);
}

function scroll(event) {
  event.preventDefault();
  const distance = event.deltaY * (event.deltaMode ? 30 : 1);
  // A pinch on a touchpad arrives as small steps of the wheel with Ctrl held.
  const speed = event.ctrlKey && Math.abs(distance) < 50 ? 0.01 : 0.003;
  drawing.mayWait = true;
  zoom(Math.exp(-distance * speed), pixelOf(event));
}

const KEYS = {
  "+": () => zoom(ZOOM_STEP),
  "=": () => zoom(ZOOM_STEP),
  "-": () => zoom(1 / ZOOM_STEP),
  0: fit,
  "/": () => search.select(),
  ArrowLeft: () => pan(PAN_STEP, 0),
  ArrowRight: () => pan(-PAN_STEP, 0),
  ArrowUp: () => pan(0, PAN_STEP),
  ArrowDown: () => pan(0, -PAN_STEP),
};

function press(event) {
  if (event.target === search) {
    if (event.key === "Enter") goToMatch(state.match + (event.shiftKey ? -1 : 1));
  } else if (KEYS[event.key] && !(event.ctrlKey || event.metaKey || event.altKey)) {
    event.preventDefault();
    drawing.mayWait = event.repeat;
    KEYS[event.key]();
  }
}

stage.addEventListener("pointerdown", (event) => {
  if (event.button) return;
  pressed.set(event.pointerId, pixelOf(event));
  stage.setPointerCapture(event.pointerId);
  hover(pixelOf(event));
});
map.addEventListener("pointerdown", (event) => {
  event.stopPropagation();
  pin(toScene(pixelOf(event, map), mapView), view.scale);
});
stage.addEventListener("pointermove", drag);
for (const type of ["pointerup", "pointercancel"]) {
  stage.addEventListener(type, (event) => pressed.delete(event.pointerId));
}
stage.addEventListener("mouseleave", () => hover(null));
stage.addEventListener("wheel", scroll, { passive: false });
stage.addEventListener("dblclick", (event) => zoom(ZOOM_STEP ** 2, pixelOf(event)));
document.addEventListener("keydown", press);
search.addEventListener("input", find);
byId("zoom-in").addEventListener("click", KEYS["+"]);
byId("zoom-out").addEventListener("click", KEYS["-"]);
byId("fit").addEventListener("click", fit);
byId("download").addEventListener("click", download);

byId("viewer").hidden = false;
resize();
new ResizeObserver(resize).observe(stage);
