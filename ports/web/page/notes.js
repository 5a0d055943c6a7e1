// What the page says beneath the picture, where it can be selected and read aloud, and downloads.

function linkTo(link, name, bytes) {
  URL.revokeObjectURL(link.href);
  return Object.assign(link, { href: URL.createObjectURL(new Blob([bytes])), download: name, hidden: false });
}

const downloadLink = document.createElement('a');

function download({ name }, bytes) {
  linkTo(downloadLink, name, bytes).click();
}

// With no text, hides the note.
function showNote(id, text) {
  const note = document.getElementById(id);
  note.querySelector('span').textContent = text ?? '';
  note.hidden = !text;
}

function showFault({ text }) {
  document.querySelector('#fault a').hidden = true;
  showNote('fault', text);
}

function offerFaultReplay({ name }, bytes) {
  linkTo(document.querySelector('#fault a'), name, bytes);
}

document.querySelector('#storage-note button').onclick = () => showNote('storage-note', null);
