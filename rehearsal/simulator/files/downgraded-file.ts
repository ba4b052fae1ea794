/** The names under which a file can store an instance's attributes. */
export const ATTRIBUTES_PROPERTY_NAMES = new Set(["AttributesSerialize", "Attributes"]);
/** Lune's reflection database predates this property of Workspace. */
export const AUTHORITY_PROPERTY_NAME = "AuthorityMode";

/** A validated file, converted to a format that Lune can read. */
export interface DowngradedFile {
	contents: string;
	/** The value of Workspace.AuthorityMode, if the file has one. */
	authorityMode?: number;
	/** Descriptions of the properties that were removed, such as "Class.Name". */
	skippedProperties: Set<string>;
	/** Returns the contents without the properties that Lune still rejects, and adds those to `skippedProperties`. It is slow. */
	removeUnreadableProperties: () => string;
}
