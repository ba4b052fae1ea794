// Splits a cue that is too large for one message, such as an announcement of 200 emoji, and reassembles it.
import { HttpService } from "@rbxts/services";

import { getServerTime } from "../../../../core/clock";
import { getJsonSize } from "../../../../core/plain-data";
import { splitIntoFragments } from "../../../messaging/internal";
import { getUnexpiredCues, StoredCue } from "./command-log";

/** A whole cue, or a cue with one piece of its data's JSON in place of `data`. */
export interface CueFragment extends StoredCue {
	piece?: { index: number; count: number; json: string };
}

const MAX_PIECE_BYTES = 460;

export function splitCue(cue: StoredCue): CueFragment[] {
	if (getJsonSize(cue.data) <= MAX_PIECE_BYTES) return [{ ...cue }];
	const { id, at, name, previousAt } = cue;
	const pieces = splitIntoFragments(HttpService.JSONEncode(cue.data), MAX_PIECE_BYTES);
	return pieces.map((json, index) => ({ id, at, name, previousAt, piece: { index, count: pieces.size(), json } }));
}

export class CueAssembler {
	/** The received pieces of unexpired cues. */
	private fragments: CueFragment[] = [];

	/** Returns the cue once all of its pieces have arrived. */
	addFragment(fragment: CueFragment): StoredCue | undefined {
		const { id, at, name, previousAt, piece } = fragment;
		if (piece === undefined) return fragment;
		if (this.fragments.some((other) => other.id === id && other.piece!.index === piece.index)) return undefined;
		this.fragments = [...getUnexpiredCues(this.fragments, getServerTime()), fragment];
		const pieces = this.fragments.mapFiltered((other) => (other.id === id ? other.piece : undefined));
		if (pieces.size() < piece.count) return undefined;
		const sortedJson = pieces.sort((a, b) => a.index < b.index).map(({ json }) => json);
		return { id, at, name, previousAt, data: HttpService.JSONDecode(sortedJson.join("")) };
	}
}
