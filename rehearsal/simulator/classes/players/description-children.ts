// A HumanoidDescription stores its body parts and rigid accessories in children, and its properties are views of them.
import { toEnumItem } from "../../datatypes/enums";
import { registerBehaviour } from "../../instances/behaviour";
import { createNode, setParent } from "../../instances/tree";
import type { Node, PropertyBehaviour } from "../../object-model";

const BODY_PART_NAMES = ["Head", "Torso", "LeftArm", "RightArm", "LeftLeg", "RightLeg"];
/** Each row is an AccessoryType, and the property that lists the asset ids of that type. */
const ACCESSORY_PROPERTIES = [
	["Hat", "HatAccessory"],
	["Hair", "HairAccessory"],
	["Face", "FaceAccessory"],
	["Neck", "NeckAccessory"],
	["Shoulder", "ShouldersAccessory"],
	["Front", "FrontAccessory"],
	["Back", "BackAccessory"],
	["Waist", "WaistAccessory"],
];

function findChildren(description: Node, className: string, typeProperty: string, typeName: string): Node[] {
	return description.children.filter(
		(child) => child.isA(className) && child.readProperty<EnumItem>(typeProperty).Name === typeName,
	);
}

/** A value from a file that predates the children is still stored in the property `name`. */
function createBodyPartProperty(name: string, bodyPartName: string, childProperty: string): PropertyBehaviour {
	const findBodyPart = (description: Node): Node | undefined =>
		findChildren(description, "BodyPartDescription", "BodyPart", bodyPartName)[0];
	return {
		get: (description) => findBodyPart(description)?.readProperty(childProperty) ?? description.readProperty(name),
		set: (description, value: unknown) => {
			const bodyPart = findBodyPart(description) ?? createNode(description.world, "BodyPartDescription");
			if (bodyPart.parent === undefined) {
				bodyPart.values
					.set("BodyPart", toEnumItem("BodyPart", bodyPartName))
					.set("AssetId", description.readProperty(bodyPartName))
					.set("Color", description.readProperty(`${bodyPartName}Color`));
			} else if (bodyPart.readProperty(childProperty) === value) {
				return;
			}
			bodyPart.writeProperty(childProperty, value);
			description.firePropertyChanged(name);
			setParent(bodyPart, description);
		},
	};
}

/** The property lists the asset ids of the children in reverse order. */
function createAccessoryProperty(name: string, typeName: string): PropertyBehaviour {
	const findAccessories = (description: Node): Node[] =>
		findChildren(description, "AccessoryDescription", "AccessoryType", typeName);
	const getAssetId = (accessory: Node): number => accessory.readProperty<number>("AssetId");
	return {
		get: (description) => {
			const assetIds: number[] = [];
			for (const accessory of findAccessories(description)) assetIds.unshift(getAssetId(accessory));
			return assetIds.isEmpty() ? description.readProperty(name) : assetIds.join(",");
		},
		set: (description, text: string) => {
			const assetIds = text.split(",").mapFiltered((item) => tonumber(item));
			description.values.set(name, "");
			for (const accessory of findAccessories(description).filter(
				(child) => !assetIds.includes(getAssetId(child)),
			)) {
				setParent(accessory, undefined);
				description.firePropertyChanged(name);
			}
			for (const index of $range(assetIds.size() - 1, 0, -1)) {
				if (findAccessories(description).some((child) => getAssetId(child) === assetIds[index])) continue;
				const accessory = createNode(description.world, "AccessoryDescription");
				accessory.values
					.set("AccessoryType", toEnumItem("AccessoryType", typeName))
					.set("AssetId", assetIds[index]);
				description.firePropertyChanged(name);
				setParent(accessory, description);
			}
		},
	};
}

const properties: Record<string, PropertyBehaviour> = {};
for (const name of BODY_PART_NAMES) {
	properties[name] = createBodyPartProperty(name, name, "AssetId");
	properties[`${name}Color`] = createBodyPartProperty(`${name}Color`, name, "Color");
}
for (const [typeName, name] of ACCESSORY_PROPERTIES) properties[name] = createAccessoryProperty(name, typeName);

registerBehaviour("HumanoidDescription", { properties });
