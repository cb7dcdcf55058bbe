"""Shows the store's work: as narration, as a minimal conflict, and as a page. Loaded only when used."""
