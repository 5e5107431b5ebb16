// Lengths are in px, since a rem would follow the page. From inside a shadow tree, an important
// rule for the host beats any rule of the page's.
export const styles = /* css */ `
:host { all: initial !important; display: block !important; flex: none !important; grid-column: 1 / -1 !important; }
:host::before, :host::after { content: none !important; }
@media print { :host { display: none !important; } }

* { box-sizing: border-box; margin: 0; padding: 0; min-width: 0; }
.spacer, .panel { height: 35px; max-height: 90vh; }
.panel {
  --page: light-dark(#ffffff, #1b1c22);
  --ground: light-dark(#f8f9fb, #131419);
  --line: light-dark(#dde0e7, #30323d);
  --edge: light-dark(#9096a5, #6b7082);
  --text: light-dark(#1c1f27, #e8eaf0);
  --muted: light-dark(#5b6170, #a0a5b5);
  --accent: light-dark(#4f46d6, #aaa5ff);
  --good: light-dark(#17703c, #6fd699);
  --bad: light-dark(#b82323, #ff9791);
  --bad-ground: light-dark(#ffe3e1, #4a1d1b);
  --busy: light-dark(#1456b0, #9cc5ff);
  --busy-ground: light-dark(#dfecff, #17304f);
  --warn: light-dark(#7a4a00, #ffd587);
  --warn-ground: light-dark(#fff0cc, #43330f);
  --mono: 12px/16px ui-monospace, SFMono-Regular, Menlo, Consolas, 'Liberation Mono', monospace;

  position: fixed; inset: auto 0 0; z-index: 2147483000;
  display: grid; grid-template: 34px minmax(0, 1fr) / auto minmax(0, 1fr) clamp(280px, 28%, 460px);
  border-top: 1px solid var(--line); background: var(--page); color: var(--text);
  color-scheme: var(--ninelives-color-scheme, light dark); direction: ltr;
  font: 12px/18px Inter, system-ui, sans-serif; font-variant-numeric: tabular-nums;
  font-variant-ligatures: none; scrollbar-color: var(--edge) transparent;
}
[data-kind] { --kind: var(--muted); }
[data-kind='lifetime'] { --kind: light-dark(#1660c4, #82b6ff); }
[data-kind='scope'] { --kind: light-dark(#4d6b00, #b9d96a); }
[data-kind='component'] { --kind: light-dark(#8236c7, #cfa3ff); }
[data-kind='rcDep'] { --kind: light-dark(#0b7262, #5ad6c0); }
[data-kind='lazyDep'] { --kind: light-dark(#9a5200, #f2b467); }
[data-kind='newDep'] { --kind: light-dark(#b52a6a, #ff9ac6); }

button, input, textarea { border: 0; background: none; color: inherit; font: inherit; }
button { cursor: pointer; }
ul, ol { list-style: none; }
code, .name, textarea { font: var(--mono); }
::placeholder, .muted { color: var(--muted); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
.name { color: var(--kind); }
.key { color: var(--muted); }
.link { text-align: left; }
.link:hover .name { text-decoration: underline; }
.tag {
  padding: 0 5px; border-radius: 7px; background: var(--warn-ground); color: var(--warn);
  font-size: 10px; font-weight: 600; line-height: 14px; white-space: nowrap;
}
.tag[data-mark='refreshing'], .tag[data-mark='loading'] { background: var(--busy-ground); color: var(--busy); }
.tag[data-mark='failing'] { background: var(--bad-ground); color: var(--bad); }
.tag[data-mark='evicted'] { background: var(--muted); color: var(--page); }
.tag[data-mark='idle'], .tag[data-mark='exclusive'] { background: var(--line); color: var(--text); }

.resizer { position: absolute; inset: -3px 0 auto; z-index: 1; height: 6px; cursor: ns-resize; touch-action: none; }
.resizer:hover { background: var(--accent); }
h2 { font: inherit; font-weight: 650; }
h2:last-child { grid-column: 1 / -1; }
h2 button { display: flex; align-items: center; gap: 9px; width: 100%; height: 100%; padding: 0 12px 0 14px; }
h2 button:hover { color: var(--accent); }
h2 button::before {
  content: ''; width: 5px; height: 5px; border: solid; border-width: 1.5px 0 0 1.5px;
  transform: translateY(2px) rotate(45deg);
}
h2 [aria-expanded='true']::before { transform: translateY(-2px) rotate(225deg); }

.tools { grid-column: 2 / -1; display: flex; align-items: center; justify-content: end; gap: 8px; padding-right: 8px; }
.total { margin-right: auto; white-space: nowrap; }
.tools input, .copy > button, .facts button, .zoom button {
  height: 24px; padding: 0 9px; border: 1px solid var(--line); border-radius: 5px; background: var(--page);
}
.tools input { width: 220px; background: var(--ground); }
.copy > button:hover, .facts button:hover, .zoom button:hover { border-color: var(--edge); }
.copy { position: relative; flex: none; }
.popup {
  position: absolute; top: 28px; right: 0; z-index: 2; width: max-content; padding: 4px 10px;
  border: 1px solid var(--edge); border-radius: 5px; background: var(--page);
}
.popup textarea { display: block; width: 100%; height: 80px; margin-block: 4px; white-space: pre; }

.graph { grid-column: 1 / 3; position: relative; border-top: 1px solid var(--line); background: var(--ground); }
.viewport { position: absolute; inset: 0; overflow: clip; cursor: grab; touch-action: none; user-select: none; }
.viewport:active { cursor: grabbing; }
.scene { position: absolute; transform-origin: 0 0; }
.zoom { position: absolute; right: 4px; bottom: 4px; display: grid; gap: 4px; }
.zoom button { width: 28px; padding: 0; }
.empty { position: absolute; inset: 0; display: grid; place-content: center; pointer-events: none; }
svg { position: absolute; z-index: 2; pointer-events: none; overflow: visible; color: var(--edge); }
svg [data-faint='true'] { opacity: 0.3; }
svg .lit { color: var(--accent); stroke-width: 2; }
svg .own { color: var(--text); stroke-width: 1.5; }
path { fill: none; stroke: currentColor; }
polygon { fill: currentColor; }

.card {
  --outline: color-mix(in srgb, var(--kind) 50%, var(--page));
  position: absolute; border-radius: 6px; background: var(--page); box-shadow: 0 0 0 1px var(--outline);
}
.card[data-kind='lifetime'], .card[data-kind='registry'] { border-radius: 11px; }
.card:not(:has(.box:not([data-emphasis='dim']))) { --outline: var(--line); }
.folded { box-shadow: 0 0 0 1px var(--outline), 3px 3px 0 var(--page), 3px 3px 0 1px var(--outline); }
.box { position: relative; display: block; width: 100%; padding: 3px 6px 3px 8px; text-align: left; white-space: pre; }
.box:first-child { border-top-left-radius: inherit; border-top-right-radius: inherit; }
.box:last-child { border-bottom-left-radius: inherit; border-bottom-right-radius: inherit; }
.row { padding-left: 19px; }
.head { background: color-mix(in srgb, var(--kind) 9%, var(--page)); }
.box:hover { background: color-mix(in srgb, var(--kind) 14%, var(--page)); }
.box > * { display: block; }
.box > .line { display: flex; align-items: center; gap: 4px; height: 14px; }
.title, .caption, .box .key { font: var(--mono); line-height: 14px; }
.title { flex: 1 0 auto; }
.head .title { font-weight: 600; }
.caption, .box .key { font-size: 11px; }
.caption, .kind { color: var(--kind); }
.kind { font-size: 10.5px; line-height: 14px; }
.badge { flex: none; min-width: 15px; padding: 0 4px; border-radius: 7px; background: var(--line); color: var(--text); font-size: 10px; line-height: 14px; text-align: center; }
.box .tag { flex: none; }
.head .tag { position: absolute; z-index: 3; top: -6px; right: 6px; line-height: 11px; }
.box[data-emphasis='dim'] { --kind: var(--muted); color: var(--muted); }
.head[data-emphasis='dim'] { background: var(--ground); }
.box[data-emphasis='lit'] { background: color-mix(in srgb, var(--accent) 10%, var(--page)); box-shadow: 0 0 0 1px var(--accent); }
.box[data-linked] { z-index: 1; box-shadow: 0 0 0 1px var(--text); }
.box[data-status='stale'] {
  background-image: repeating-linear-gradient(135deg, transparent 0 5px, var(--warn-ground) 5px 10px);
}
.row[aria-pressed='true'] { z-index: 1; }
.box[aria-pressed='true'] {
  box-shadow: 0 0 0 2px var(--accent), 0 0 0 5px color-mix(in srgb, var(--accent) 22%, transparent);
}

.side { display: flex; flex-direction: column; min-height: 0; border: solid var(--line); border-width: 1px 0 0 1px; }
.side section { overflow: auto; overscroll-behavior: contain; padding: 8px 12px; overflow-wrap: anywhere; }
h3 { display: flex; justify-content: space-between; font: inherit; font-weight: 650; }
h3 code { font-weight: 700; line-height: 18px; }
h3 .muted { font-weight: 400; }
.details { flex: none; max-height: 62%; border-bottom: 1px solid var(--line); }
.facts { display: flex; align-items: center; justify-content: space-between; gap: 8px; }
.facts button { flex: none; }
.chains li, .note { margin-block: 6px 2px; padding-left: 9px; border-left: 2px solid var(--accent); }
.note { border-color: var(--warn); }
.failure { border-color: var(--bad); }
.failure code { display: block; }
.members li { display: flex; justify-content: space-between; gap: 8px; }
.members button { min-height: 24px; }
.members .muted { flex: none; align-self: center; }
.timeline { flex: 1; }
.timeline li { display: grid; grid-template-columns: 60px 1fr auto auto; align-items: baseline; gap: 0 6px; font-size: 11px; line-height: 20px; }
.timeline .name { padding-block: 2px; font-size: 11px; }
.timeline time { grid-column: 1 / -1; display: flex; align-items: center; gap: 6px; }
.timeline time::after { content: ''; flex: 1; border-top: 1px solid var(--line); }
.timeline .took { grid-column: 4; }
.timeline li p { grid-column: 2 / -1; line-height: 16px; }
.refreshing { color: var(--busy); }
.stale, .evicted { color: var(--warn); }
.created { color: var(--good); }
.failed { color: var(--bad); }

@media (width < 720px) {
  .panel { grid-template: 34px minmax(0, 3fr) minmax(0, 2fr) / auto minmax(0, 1fr); }
  .total { display: none; }
  .side { grid-column: 1 / -1; display: block; overflow: auto; border-left: 0; }
  .side section { max-height: none; overflow: visible; }
}
@media (forced-colors: active) {
  .card { outline: 1px solid; }
  .box[data-linked] { outline: 2px solid; }
  .box[data-emphasis='lit'] { outline: 2px solid Highlight; }
  svg .lit { color: Highlight; }
}
`;
