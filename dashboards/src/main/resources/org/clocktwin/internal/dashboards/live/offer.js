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
    const outcome = await adopt(clock, present.profile, offer).catch(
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
 * @param {NonNullable<Present["offer"]>} offer
 */
async function adopt(clock, inForce, offer) {
  const answer = await request(`api/v1/profile?${new URLSearchParams({ clock })}`, {
    method: "PUT",
    headers: { "Content-Type": "application/yaml", "If-Match": `"${inForce}"` },
    body: offer.yaml,
  });
  return answer.ok ? `✓ Adopted the profile ${offer.profile}.` : `▲ Not adopted: ${(await answer.json()).error}`;
}
