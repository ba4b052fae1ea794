// Pairs each Content property that is newer than the reflection database with its legacy string property.
import { database } from "../host/lune";

/** The exceptions to the rule that the legacy name is the name without "Content", or with "Id" instead of it. */
const LEGACY_URI_PROPERTIES: Record<string, string | undefined> = {
	"Sound.AudioContent": "SoundId",
	"AudioPlayer.AudioContent": "Asset",
	"Decal.ColorMapContent": "Texture",
	"Texture.ColorMapContent": "Texture",
	"ShirtGraphic.TextureContent": "Graphic",
	"Sky.SkyboxBackContent": "SkyboxBk",
	"Sky.SkyboxDownContent": "SkyboxDn",
	"Sky.SkyboxFrontContent": "SkyboxFt",
	"Sky.SkyboxLeftContent": "SkyboxLf",
	"Sky.SkyboxRightContent": "SkyboxRt",
};

function getDatabaseType(className: string | undefined, name: string): string | undefined {
	const entry = className === undefined ? undefined : database.GetClass(className);
	return entry && (entry.Properties.get(name)?.Datatype ?? getDatabaseType(entry.Superclass, name));
}

/** For a Content property that is newer than the database, returns the legacy property that holds the same URI as a string. */
export function findLegacyUriProperty(className: string, name: string): string | undefined {
	const [stem] = name.match("^(.+)Content$");
	if (stem === undefined || getDatabaseType(className, name) !== undefined) return undefined;
	const candidates = [LEGACY_URI_PROPERTIES[`${className}.${name}`] ?? (stem as string), `${stem}Id`];
	return candidates.find((legacyName) => getDatabaseType(className, legacyName) === "ContentId");
}
