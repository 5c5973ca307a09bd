/** Everything on the page is built from elements and text. No string is ever read as HTML. */

const PENS = 7;

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * Replaces the children only if they differ, so that a selection survives and a screen reader does not repeat itself.
 *
 * @param {HTMLElement} parent
 * @param {(Node | string)[]} children
 */
export function fill(parent, ...children) {
  const wanted = /** @type {HTMLElement} */ (parent.cloneNode());
  wanted.append(...children);
  if (!wanted.isEqualNode(parent)) parent.replaceChildren(...wanted.childNodes);
}

/** @param {number} pen negative for a guide line */
export function penVariable(pen) {
  return pen < 0 ? "--soft" : `--pen-${pen % PENS}`;
}

/**
 * @param {HTMLElement} target
 * @param {number} pen
 */
export function withPen(target, pen) {
  target.style.setProperty("--pen", `var(${penVariable(pen)})`);
  return target;
}

/** @param {Table} table */
export function tableOf(table) {
  /** @type {(group: string, cell: string, rows: string[][]) => HTMLElement} */
  const part = (group, cell, rows) => {
    /** @param {string[]} row */
    const cells = (row) => row.map((text, column) => element(cell, table.numeric[column] ? "number" : "", text));
    return element(group, "", ...rows.map((row) => element("tr", "", ...cells(row))));
  };
  return element(
    "table",
    "",
    element("caption", "", table.caption),
    part("thead", "th", [table.header]),
    part("tbody", "td", table.rows),
    part("tfoot", "td", table.totals),
  );
}
