import { Trove } from "@rbxts/trove";

import { spawnDetached } from "../../../core/spawn-detached";

/** Calls `onChange` once for all changes to a song folder within a resumption cycle. Returns a function that stops watching. */
export function watchFolder(folder: Instance, onChange: () => void): () => void {
	const troves = new Map<Instance, Trove>();
	let isChangeScheduled = false;
	const scheduleChange = (): void => {
		if (isChangeScheduled) return;
		isChangeScheduled = true;
		task.defer(() => {
			isChangeScheduled = false;
			if (troves.has(folder)) onChange();
		});
	};
	const unwatchInstance = (instance: Instance): void => {
		troves.get(instance)?.clean();
		troves.delete(instance);
	};
	const watchChild = (child: Instance): void => {
		unwatchInstance(child);
		if (!(child.IsA("Sound") || child.IsA("ValueBase")) || child.Parent !== folder) return;
		const trove = new Trove();
		troves.set(child, trove);
		const properties = child.IsA("Sound") ? ["Name", "SoundId", "Volume"] : ["Name", "Value"];
		for (const property of properties)
			trove.connect(child.GetPropertyChangedSignal(property as "Name"), scheduleChange);
		trove.connect(child.AttributeChanged, scheduleChange);
	};
	const handleChildAddedOrRemoved = (child: Instance): void => {
		watchChild(child);
		scheduleChange();
	};
	spawnDetached(() => {
		for (const child of folder.GetChildren()) watchChild(child);
		const trove = new Trove();
		troves.set(folder, trove);
		trove.connect(folder.ChildAdded, handleChildAddedOrRemoved);
		trove.connect(folder.ChildRemoved, handleChildAddedOrRemoved);
	});
	return () => {
		for (const [instance] of troves) unwatchInstance(instance);
	};
}
