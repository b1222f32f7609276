"use strict";
{
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("lookup-data").textContent);
  const [left, bottom, width, height, x0, x1, y0, y1] = data.frame;

  // The rates come as second differences, which are tiny, in units of the last decimal.
  function summed(differences) {
    let slope = 0;
    let level = 0;
    return differences.map((one) => (level += slope += one) / 10 ** data.decimals);
  }
  const rates = summed(data.bends);
  const drawn = data.drawn ? summed(data.drawn) : rates;

  const describe = ([days, rate, source]) =>
    `${source} (${data.words.day} ${Math.round(days).toLocaleString("en-US")}, ${rate}%)`;

  function behind(day) {
    const after = data.nodes.findIndex(([days]) => days >= day);
    if (after === -1) return `${data.words.nearest} ${describe(data.nodes.at(-1))}`;
    if (data.nodes[after][0] === day) return `${data.words.on} ${describe(data.nodes[after])}`;
    if (after === 0) return `${data.words.nearest} ${describe(data.nodes[0])}`;
    return `${data.words.between} ${describe(data.nodes[after - 1])} ${data.words.and} ${describe(data.nodes[after])}`;
  }

  function show() {
    const typed = byId("term").value.trim().replace(/^(\d{1,3})[,. ](\d{3})$/, "$1$2");
    const day = /^\d+$/.test(typed) ? Number(typed) : 0;
    const rate = rates[day - 1];
    const known = rate !== undefined;
    byId("rate").textContent = known ? `${rate.toFixed(data.decimals)}%` : "";
    byId("behind").textContent = known ? behind(day) : data.words.range;
    byId("marker").hidden = !known;
    byId("marker").style.left = `${100 * (left + (width * (day - x0)) / (x1 - x0))}%`;
    byId("marker").style.bottom = `${100 * (bottom + (height * (drawn[day - 1] - y0)) / (y1 - y0))}%`;
  }

  byId("term").addEventListener("input", show);
  byId("plot").addEventListener("click", (event) => {
    const box = byId("plot").getBoundingClientRect();
    const day = x0 + (((event.clientX - box.left) / box.width - left) / width) * (x1 - x0);
    byId("term").value = Math.min(Math.max(Math.round(day), 1), rates.length);
    show();
  });
  show();
}
