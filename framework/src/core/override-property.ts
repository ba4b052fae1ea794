/** Forces a property to `overrideValue`. Returns a function that ends the override and applies the last value set by others. */
export function overrideProperty(instance: Instance, name: string, overrideValue: defined): () => void {
	const properties = instance as unknown as Record<string, unknown>;
	let restoreValue = properties[name];
	properties[name] = overrideValue;
	const connection = instance.GetPropertyChangedSignal(name as "Name").Connect(() => {
		if (properties[name] === overrideValue) return;
		restoreValue = properties[name];
		properties[name] = overrideValue;
	});
	return () => {
		connection.Disconnect();
		if (properties[name] === overrideValue) properties[name] = restoreValue;
	};
}
