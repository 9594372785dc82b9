export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #fff; --panel: #f5f6f8; --line: #d5d9df; --text: #1d2229; --dim: #57606c; --link: #0a5bc4;
  --critical: #b81d2a; --normal: #855a00; --low: #0a5bc4; --mark: #ffe38a;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #12161c; --panel: #1c222b; --line: #363e4a; --text: #e2e7ed; --dim: #9ba6b4; --link: #74b1ff;
    --critical: #ff8a86; --normal: #e5b84d; --low: #74b1ff; --mark: #66500f;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
html { scroll-padding-top: 6rem; }
body {
  max-width: 76rem; margin: 0 auto; padding: 1.5rem 1rem 4rem; background: var(--page); color: var(--text);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
h1 { margin: 0; font-size: 1.6rem; }
h2 { margin: 2rem 0 .5rem; font-size: 1.2rem; }
h3 { margin: 1rem 0 .25rem; font-size: 1rem; }
p { margin: .4rem 0; }
a { color: var(--link); }
summary { cursor: pointer; }
code, pre { font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace; }
pre { margin: .25rem 0; padding: .35rem .6rem; border-radius: 4px; background: var(--panel); white-space: pre-wrap; }
mark { border-radius: 2px; background: var(--mark); color: inherit; }
.dim { color: var(--dim); }
.critical { color: var(--critical); }
.normal { color: var(--normal); }
.low { color: var(--low); }
.notice { padding: .4rem .75rem; border-left: 4px solid var(--normal); background: var(--panel); }

.causes { margin: 0; padding: 0; list-style: none; }
.causes li { display: grid; grid-template-columns: 8rem 1fr; padding: .4rem 0; border-top: 1px solid var(--line); }
.causes a, .causes b code { font-weight: 600; }
.causes .dim { font-size: 13px; }

form {
  position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: .4rem; align-items: center;
  padding: .6rem 0; border-bottom: 1px solid var(--line); background: var(--page);
}
input, select, button {
  height: 2rem; padding: 0 .5rem; border: 1px solid var(--line); border-radius: 4px; background: var(--panel);
  color: inherit; font: inherit; font-size: 14px;
}
::placeholder { color: var(--dim); }
input { flex: 1 1 11rem; min-width: 0; }
select { max-width: 12rem; text-overflow: ellipsis; }
output { min-width: 6rem; text-align: right; }

.finding { border-bottom: 1px solid var(--line); }
.finding > summary { padding: .5rem .25rem; }
.finding > summary:hover, .finding:target > summary { background: var(--panel); }
.finding > summary > * { margin-right: .5rem; }
.finding > summary > b { display: inline-block; min-width: 3.6rem; }
.finding > summary > code { font-weight: 600; }
.finding > summary > .message { display: block; margin-left: 1.1rem; color: var(--dim); }
.finding[open] > summary > .message { color: inherit; }
.finding > div { padding: 0 .25rem 1rem 1.35rem; }
.stop { padding: .25rem 0 .25rem .75rem; border-left: 2px solid var(--line); }
.stop > code { float: right; margin-left: 1rem; color: var(--dim); }
.stop ol { margin: 0; padding-left: 1.9rem; }
.stop pre { clear: both; margin-left: 1.9rem; }

@media (max-width: 50rem) {
  form { position: static; }
  .stop > code { float: none; margin: 0; }
}
@media print {
  form { display: none; }
  .stop { break-inside: avoid; }
}
`;
