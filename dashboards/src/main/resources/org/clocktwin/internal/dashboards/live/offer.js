/** The suggested profile beside the one in force, and its adoption. */

import { byId, fill, tableOf } from "./dom.js";
import { request } from "./feed.js";

/**
 * @param {Present} present
 * @param {string} clock
 */
export function showOffer(present, clock) {
  const { offer } = present;
  const button = /** @type {HTMLButtonElement} */ (byId("adopt"));
  byId("offer").hidden = offer === null;
  if (offer === null) return;
  fill(byId("comparison"), tableOf(offer.table));
  button.onclick = async () => {
    button.disabled = true;
    const outcome = await adopt(clock, present.profile, offer.profile).catch(
      () => "The twin did not answer. The profile named above is the one in force.",
    );
    fill(byId("adoption"), outcome);
    button.disabled = false;
  };
}

/**
 * Adopts the very profile that is on show, in place of the very one that is on show, and says what happened.
 *
 * @param {string} clock
 * @param {string} inForce
 * @param {string} offered
 */
async function adopt(clock, inForce, offered) {
  const query = new URLSearchParams({ clock });
  const suggested = await request(`api/v1/profile/suggested?${query}`);
  if (!suggested.headers.get("ETag")?.includes(offered)) return "The suggestion has just changed; nothing was adopted.";
  const answer = await request(`api/v1/profile?${query}`, {
    method: "PUT",
    headers: { "Content-Type": "application/yaml", "If-Match": `"${inForce}"` },
    body: await suggested.text(),
  });
  return answer.ok ? `✓ Adopted the profile ${offered}.` : `▲ Not adopted: ${(await answer.json()).error}`;
}
