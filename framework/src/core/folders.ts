import { ReplicatedStorage } from "@rbxts/services";

/** Returns the child named `name`, and creates it as a Folder if it is missing. */
export function ensureFolder(parent: Instance, name: string): Instance {
	const existing = parent.FindFirstChild(name);
	if (existing !== undefined) return existing;
	const folder = new Instance("Folder");
	folder.Name = name;
	folder.Parent = parent;
	return folder;
}

/**
 * Returns a Folder in ReplicatedStorage for a server's run-time state. Like every instance that the framework creates on a
 * server, it is not Archivable, because SavePlaceAsync would leave a stale copy for the next server.
 */
export function getRuntimeFolder(name: string): Instance {
	const folder = ensureFolder(ReplicatedStorage, name);
	folder.Archivable = false;
	return folder;
}
