// Server state on an instance that the game owns, such as a Player. It is JSON in a StringValue child, and not an
// attribute: server authority replicates only an instance's first 64 attributes, and no string over 50 characters.
import { HttpService } from "@rbxts/services";

export class ReplicatedField<T extends defined> {
	/** `name`: the name of the StringValue. */
	constructor(private readonly name: string) {}

	/** Server. All properties of `value` reach a client in one change. */
	write(owner: Instance, value: T | undefined): void {
		const existingStorage = this.findStorage(owner);
		if (existingStorage === undefined && value === undefined) return;
		const storage = existingStorage ?? new Instance("StringValue");
		storage.Value = value === undefined ? "" : HttpService.JSONEncode(value);
		if (existingStorage !== undefined) return;
		storage.Name = this.name;
		storage.Archivable = false;
		storage.Parent = owner;
	}

	read(owner: Instance): T | undefined {
		const json = this.findStorage(owner)?.Value ?? "";
		return json === "" ? undefined : (HttpService.JSONDecode(json) as T);
	}

	/** Calls `onChanged` after each change of the value, for the lifetime of `owner`. */
	watch(owner: Instance, onChanged: () => void): void {
		const existingStorage = this.findStorage(owner);
		if (existingStorage !== undefined) {
			existingStorage.Changed.Connect(() => onChanged());
			return;
		}
		const connection = owner.ChildAdded.Connect((child) => {
			if (child.Name !== this.name) return;
			connection.Disconnect();
			this.watch(owner, onChanged);
			onChanged();
		});
	}

	private findStorage(owner: Instance): StringValue | undefined {
		return owner.FindFirstChild(this.name) as StringValue | undefined;
	}
}
