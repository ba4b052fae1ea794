import { getTypeName } from "../datatypes/define";
import { fromLune } from "../datatypes/from-lune";
import { throwError } from "../host/errors";
import { pack } from "../host/varargs";
import type { Node } from "../object-model";
import { getEngineTypeName } from "./engine-types";
import { createInstanceHandle } from "./instance-handle";
import { findNode } from "./proxy";

const MAX_NAME_BYTES = 100;
const SUPPORTED_TYPE_NAMES = new Set(
	`nil string boolean number UDim UDim2 BrickColor Color3 Vector2 Vector3 CFrame NumberSequence ColorSequence NumberRange Rect Font EnumItem TweenInfo InstanceHandle`.split(
		" ",
	),
);
/** The engine receives a value of these types as nil, which removes the attribute. */
const NIL_TYPE_NAMES = new Set(["thread", "userdata", "Enum", "Enums", "DockWidgetPluginGuiInfo"]);

export function writeAttribute(node: Node, name: string, value: unknown): void {
	const attributes = (node.attributes ??= new Map());
	const previous: unknown = attributes.get(name);
	if (previous === value) return;
	attributes.set(name, value);
	for (const observer of node.world.observers) observer.attributeChanged?.(node, name, previous);
	node.fireEvent("AttributeChanged", pack(name));
	node.fireEvent(`Attribute:${name}`);
}

function checkAttributeName(name: string): void {
	if (name === "") throwError('Attribute name cannot be empty ("")');
	if (name.size() > MAX_NAME_BYTES)
		throwError(`Attribute name exceeds ${MAX_NAME_BYTES} character limit ("${name}")`);
	const [illegalCharacter] = name.match("[^%w_./-]");
	if (illegalCharacter !== undefined)
		throwError(`Attribute name contains illegal character '${illegalCharacter}' ("${name}")`);
	if (name.sub(1, 3) === "RBX") throwError(`Attempt to assign attribute ${name}. CoreScript permission required`);
}

function toAttributeValue(value: unknown): unknown {
	const typeName = getTypeName(value);
	if (SUPPORTED_TYPE_NAMES.has(typeName)) return value;
	if (typeName === "Instance") return createInstanceHandle(findNode(value));
	return NIL_TYPE_NAMES.has(typeName)
		? undefined
		: throwError(`${getEngineTypeName(value)} is not a supported attribute type`);
}

/** Implements SetAttribute, validating the name and the type as the engine does. */
export function setAttribute(node: Node, name: string, value: unknown): void {
	if (value !== undefined) checkAttributeName(name);
	writeAttribute(node, name, toAttributeValue(fromLune(value)));
}
