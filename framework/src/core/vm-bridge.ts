// The command bar and each Actor have their own Luau VM, which runs modules again and shares only instances with the game's
// scripts. The first copy of the framework on a machine therefore creates a BindableFunction, which later copies call.
import { spawnDetached } from "./spawn-detached";
import { rejectColonCall, throwUsageError } from "./errors";
import { createLazySignal } from "./lazy";
import type { ReadonlySignal } from "./signal";

type Members = Record<string, unknown>;
export type FeatureApis = Record<string, object>;

const SECOND_COPY_CAUSE =
	"this is a second copy of Showrunner, as the command bar, an Actor and a clone of the module each get";

/** Runs in the first copy. For a signal, `first` is a BindableEvent to fire whenever that signal fires. */
export function handleBridgeCall(
	featureApis: FeatureApis,
	feature: string,
	name: string,
	first: unknown,
	second: unknown,
	third: unknown,
): LuaTuple<[boolean, unknown]> {
	const member = (featureApis[feature] as Members)[name];
	if (typeIs(member, "function")) {
		const [succeeded, result] = pcall((): unknown => member(first, second, third));
		return $tuple(succeeded, result);
	}
	const relay = first as BindableEvent;
	let outcome: [boolean, unknown] = [true, undefined];
	spawnDetached(() => {
		const [succeeded, errorMessage] = pcall(() => {
			(member as ReadonlySignal<unknown[]>).Connect((a, b, c) => relay.Fire(a, b, c));
		});
		outcome = [succeeded, errorMessage];
	});
	return $tuple(outcome[0], outcome[1]);
}

export function throwSecondCopyError(memberPath: string): never {
	return throwUsageError(
		"SecondCopy",
		`${memberPath} cannot be used here: ${SECOND_COPY_CAUSE}, and it shares no state with the one that runs the game. Only Sequencer and Show reach that one. Move this to a Script or LocalScript outside any Actor.`,
	);
}

/** For a later copy: returns an API table whose members throw. */
export function createThrowingProxy(path: string, manifest: object): object {
	const members: Members = {};
	for (const [name, kind] of pairs(manifest as Members)) {
		const memberPath = `${path}.${name}`;
		if (kind === "function") members[name] = () => throwSecondCopyError(memberPath);
		else if (kind === "signal") members[name] = createLazySignal(() => throwSecondCopyError(memberPath));
		else members[name] = createThrowingProxy(memberPath, kind as object);
	}
	return members;
}

/** For a later copy: returns an API table that forwards its calls and signals to the first copy. */
export function createForwardingProxy(
	bridge: BindableFunction,
	feature: string,
	manifest: object,
	signals: object,
): object {
	const members: Members = {};
	const invokeBridge = (name: string, first?: unknown, second?: unknown, third?: unknown): unknown => {
		rejectColonCall(first, members, `${feature}.${name}`);
		const invoke = bridge as BindableFunction<(...args: unknown[]) => LuaTuple<[boolean, unknown]>>;
		const [succeeded, result] = invoke.Invoke(feature, name, first, second, third);
		return succeeded ? result : error(result, 0);
	};
	const createSignalRelay = (name: string): unknown => {
		let relay: BindableEvent | undefined;
		return createLazySignal(() => {
			if (relay !== undefined) return relay.Event;
			const event = new Instance("BindableEvent");
			invokeBridge(name, event);
			relay = event;
			return event.Event;
		});
	};
	for (const [name] of pairs(signals as Members)) members[name] = createSignalRelay(name);
	for (const [name, kind] of pairs(manifest as Members)) {
		if (kind === "signal") members[name] = createSignalRelay(name);
		else
			members[name] = (first: unknown, second: unknown, third: unknown) =>
				invokeBridge(name, first, second, third);
	}
	// A schema holds functions, which cannot pass between VMs.
	if (members.createSchema !== undefined)
		members.createSchema = () => throwSecondCopyError(`${feature}.createSchema`);
	return members;
}
