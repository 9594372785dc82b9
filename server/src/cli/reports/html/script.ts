/** The filters. The page is whole without them, and they never write markup. */
export const SCRIPT = `
const form = document.querySelector('form');
const findings = [...document.querySelectorAll('.finding')];
const texts = new Map();

function textOf(finding) {
  if (!texts.has(finding)) texts.set(finding, finding.textContent.toLowerCase());
  return texts.get(finding);
}

function filter() {
  const words = form.elements.text.value.toLowerCase().split(' ').filter(Boolean);
  const choices = [...form.querySelectorAll('select')].filter(({ value }) => value !== '');
  for (const finding of findings)
    finding.hidden =
      choices.some(({ name, value }) => finding.dataset[name] !== value) ||
      words.some((word) => !textOf(finding).includes(word));
  const shown = findings.filter(({ hidden }) => !hidden).length;
  form.elements.shown.value = shown + ' of ' + findings.length;
  document.getElementById('no-match').hidden = shown > 0;
}

function showOnly(cause) {
  form.reset();
  form.elements.cause.value = cause;
  filter();
}

function openLinked() {
  const linked = findings.find(({ id }) => '#' + id === location.hash);
  if (!linked) return;
  if (linked.hidden) showOnly('');
  linked.open = true;
  linked.scrollIntoView();
}

form.hidden = false;
form.addEventListener('input', filter);
form.addEventListener('submit', (event) => event.preventDefault());
form.elements.clear.addEventListener('click', () => showOnly(''));
form.elements.unfold.addEventListener('click', ({ target }) => {
  const opens = target.textContent === 'Open all';
  for (const finding of findings) finding.open = opens && !finding.hidden;
  target.textContent = opens ? 'Close all' : 'Open all';
});
for (const link of document.querySelectorAll('a[data-cause]'))
  link.addEventListener('click', () => showOnly(link.dataset.cause));
addEventListener('hashchange', openLinked);
addEventListener('pageshow', filter);
filter();
openLinked();
`;
