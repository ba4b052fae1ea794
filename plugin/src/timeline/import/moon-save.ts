// Validates a Moon Animator save, converts it, and identifies it among the place's saves.
import { attachSources, getFileId, getKeyFingerprint, haveSameFileName } from "./key-source";
import { MoonImporter } from "./moon";
import { findMoonSaves, parseMoonHeader } from "./moon-header";
import type { ImportOptions, ImportResult } from "./types";
import { quoteText } from "./warnings";

/** Moon Animator may replace the instance when it saves, so only the path identifies a save. */
function getSaveId(save: Instance): string {
	return getFileId(save.Name, save.GetFullName());
}

function listCueFingerprints(saves: readonly StringValue[], scene: Instance): Set<string> {
	const fingerprints = new Set<string>();
	for (const save of saves) {
		const result = importMoonSave(save, scene);
		for (const { track } of result.ok ? result.tracks : [])
			if (track.kind !== "Property")
				for (const key of attachSources(track, "", "")) fingerprints.add(getKeyFingerprint(key));
	}
	return fingerprints;
}

export function importMoonSave(save: Instance, scene: Instance, { startTime = 0 }: ImportOptions = {}): ImportResult {
	const createFailure = (cause: string): ImportResult => ({
		ok: false,
		message: `${quoteText(save.Name)} was not imported: ${cause}`,
	});
	if (!save.IsA("StringValue"))
		return createFailure(
			`it is a ${save.ClassName}. Select a save, which is a StringValue in ServerStorage.MoonAnimator2Saves.`,
		);
	const header = parseMoonHeader(save);
	if (typeIs(header, "string"))
		return createFailure(
			`${header}, so it is corrupt or not a Moon Animator save. Save it again in Moon Animator.`,
		);
	const importer = new MoonImporter(save, header, scene, startTime);
	const warnings = importer.warnings.toArray();
	if (importer.tracks.isEmpty())
		return createFailure(
			warnings.isEmpty() ? "it has no keys. Copy the save together with its descendants." : warnings.join(" "),
		);
	const id = getSaveId(save);
	let otherSaves: StringValue[] | undefined;
	const getOtherSaves = (): StringValue[] => (otherSaves ??= findMoonSaves().filter((other) => other !== save));
	return {
		ok: true,
		id,
		tracks: importer.tracks,
		wasMovedFrom: (otherId) =>
			haveSameFileName(id, otherId) && !getOtherSaves().some((other) => getSaveId(other) === otherId),
		listOtherFingerprints: () => listCueFingerprints(getOtherSaves(), scene),
		endTime: importer.frameToTime(importer.lastFrame),
		warnings,
	};
}
