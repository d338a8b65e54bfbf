interface Named {
  id: string;
  message: string;
}

/** What an admin means by `typed`: those with that very id, or else all that have it in their id or message, in any case. */
export function matchingAlerts<Item extends Named>(alerts: readonly Item[], typed: string): Item[] {
  const exact = alerts.filter(({ id }) => id === typed);
  if (exact.length > 0) return exact;
  const part = typed.toLowerCase();
  return alerts.filter(({ id, message }) => [id, message].some((text) => text.toLowerCase().includes(part)));
}
