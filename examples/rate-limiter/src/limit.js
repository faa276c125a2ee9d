/** @param {number} perMinute */
export function createLimiter(perMinute) {
  let used = 0;
  return { allow: () => used++ <= perMinute };
}
