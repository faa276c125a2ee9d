/** The ID of an item in a plan. It has few digits, which leaves `EC-123` and `AC-1234` to tickets. */
export const ITEM_ID = String.raw`(?:(?:AC|A|U|R|M)-\d{1,3}|EC-\d\d?)\b`;

export const isItemId = (text: string): boolean => new RegExp(`^${ITEM_ID}$`).test(text);
