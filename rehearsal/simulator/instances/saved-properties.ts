// The property values in a place file. They are read lazily and shared by every copy of the instance, so that a place with
// thousands of instances starts quickly.
import { fromLune } from "../datatypes/from-lune";
import { LuneInstance, LuneValue } from "../host/lune";

/** Represents nil in a table that must distinguish a nil value from a missing key. */
export const NIL_SENTINEL = {};

// Lune migrates these URI properties to the Content properties that replace them.
const SAVED_AS_CONTENT: Record<string, string | undefined> = {
	Texture: "TextureContent",
	TextureID: "TextureContent",
	Image: "ImageContent",
	HoverImage: "HoverImageContent",
	PressedImage: "PressedImageContent",
	MeshId: "MeshContent",
};

function readLuneProperty(source: LuneValue, name: string): unknown {
	const contentName = SAVED_AS_CONTENT[name];
	if (contentName !== undefined) {
		const [hasContent, assetUri] = pcall(() => (source[contentName] as Content).Uri);
		if (hasContent && assetUri !== undefined) return assetUri;
	}
	return fromLune(source[name === "Health" ? "Health_XML" : name]);
}

export class SavedProperties {
	private readonly cache = new Map<string, unknown>();

	constructor(readonly source: LuneInstance) {}

	/** Returns the saved value, or else the database's default, or else nil. */
	get(name: string): unknown {
		let value = this.cache.get(name);
		if (value === undefined) {
			const [isReadable, savedValue] = pcall(readLuneProperty, this.source as unknown as LuneValue, name);
			// Lune returns a child of that name if the class has no such property.
			value =
				isReadable && savedValue !== undefined && !typeIs(savedValue, "userdata") ? savedValue : NIL_SENTINEL;
			this.cache.set(name, value);
		}
		return value === NIL_SENTINEL ? undefined : value;
	}
}
