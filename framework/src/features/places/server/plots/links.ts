// A link is a property or an attribute that references an instance. The name of an attribute's link starts with "@".
import type { CapturedInstance } from "./capture";
import { trySetProperty } from "./edits";
import { asPropertyTable } from "./format";
import { getClassProperties } from "./properties";
import { isInstanceHandle } from "./values";

const ATTRIBUTE_PREFIX = "@";

function findAttributeName(linkName: string): string | undefined {
	return linkName.sub(1, 1) === ATTRIBUTE_PREFIX ? linkName.sub(2) : undefined;
}

export function getLinkNames({ instance, attributes }: CapturedInstance): string[] {
	const linkNames = [...getClassProperties(instance).links];
	for (const [name, value] of attributes) if (isInstanceHandle(value)) linkNames.push(ATTRIBUTE_PREFIX + name);
	return linkNames;
}

export function readLink(instance: Instance, linkName: string): unknown {
	const attributeName = findAttributeName(linkName);
	if (attributeName === undefined) return asPropertyTable(instance)[linkName];
	const value: unknown = instance.GetAttribute(attributeName);
	return isInstanceHandle(value) ? value.Get() : undefined;
}

export function writeLink(instance: Instance, linkName: string, target: Instance | undefined): void {
	const attributeName = findAttributeName(linkName);
	if (attributeName === undefined) trySetProperty(instance, linkName, target);
	else instance.SetAttribute(attributeName, target as unknown as AttributeValue);
}
