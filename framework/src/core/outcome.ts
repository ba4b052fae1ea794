/** The result of a call that can fail in normal operation. Misuse throws instead. */
export type Outcome<Reason extends string, Result extends object = object> =
	({ ok: true } & Result) | { ok: false; reason: Reason; message?: string };
